"""A program in the manner of a tutorial's, of any length: a class with helpers, and its scenes.

Most of a tutorial sets up pipelines and the like. So does most of a scene, which also uploads a
texture, fills its nine levels and draws with it.
"""

from support.programs import HELPERS, MIPMAPS

STAGE = """
    void createPipelineNUMBER() {
        auto code = readFile("shaders/sceneNUMBER.spv");
        VkShaderModuleCreateInfo moduleInfo{};
        moduleInfo.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO;
        moduleInfo.codeSize = code.size();
        moduleInfo.pCode = reinterpret_cast<const uint32_t *>(code.data());

        VkPipelineShaderStageCreateInfo stage{};
        stage.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO;
        stage.stage = VK_SHADER_STAGE_VERTEX_BIT;
        stage.pName = "main";
        if (vkCreateShaderModule(device, &moduleInfo, nullptr, &stage.module) != VK_SUCCESS) {
            throw std::runtime_error("The shader does not load.");
        }

        VkPipelineRasterizationStateCreateInfo raster{};
        raster.sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO;
        raster.polygonMode = VK_POLYGON_MODE_FILL;
        raster.cullMode = VK_CULL_MODE_BACK_BIT;
        raster.lineWidth = 1.0f;

        std::vector<VkDynamicState> states = {VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
        VkPipelineDynamicStateCreateInfo dynamic{};
        dynamic.sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO;
        dynamic.dynamicStateCount = static_cast<uint32_t>(states.size());
        dynamic.pDynamicStates = states.data();

        VkGraphicsPipelineCreateInfo info{};
        info.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO;
        info.stageCount = 1;
        info.pStages = &stage;
        info.pRasterizationState = &raster;
        info.pDynamicState = &dynamic;
        info.layout = pipelineLayout;

        for (int frame = 0; frame < FRAMES; frame++) {
            VkPipeline pipeline;
            if (vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline)) {
                throw std::runtime_error("There is no pipeline.");
            }
            pipelines.push_back(pipeline);
        }
        vkDestroyShaderModule(device, stage.module, nullptr);
    }
"""
STAGES_IN_A_SCENE = 8
SCENE = """
class SceneNUMBER {
public:
    void run() {
CALLS
        createTexture();
        while (ask()) {
            drawFrame();
        }
    }

private:
    static constexpr int FRAMES = 2;
    std::vector<VkPipeline> pipelines;
    VkImage texture;
    VkDescriptorSet set;
STAGES
    void createTexture() {
        uint32_t side = 256 + NUMBER, levels = std::bit_width(side);
        texture = makeImage(side, side, levels);
        VkBuffer staging = makeBuffer(side * side * 4);
        VkCommandBuffer cmd = record();
        transition(cmd, texture, UNDEFINED, TARGET);
        VkBufferImageCopy region{0, 0, 0, {COLOR, 0, 0, 1}, {0, 0, 0}, {side, side, 1}};
        vkCmdCopyBufferToImage(cmd, staging, texture, TARGET, 1, &region);
        fillLevels(cmd, texture, side, side, levels);
        transition(cmd, texture, SOURCE, READ_ONLY);
        submit(cmd);
        set = makeSet(setInfo);
        describe(set, makeView(texture, levels), READ_ONLY);
    }

    void drawFrame() {
        VkCommandBuffer cmd = record();
        VkPipelineBindPoint graphics = VK_PIPELINE_BIND_POINT_GRAPHICS;
        vkCmdBindPipeline(cmd, graphics, pipelines[0]);
        vkCmdBindDescriptorSets(cmd, graphics, pipelineLayout, 0, 1, &set, 0, nullptr);
        vkCmdDraw(cmd, 3, 1, 0, 0);
        submit(cmd);
    }
};
"""


def tutorial(lines):
    """A program that is right, of about that many lines."""
    stages = range(STAGES_IN_A_SCENE)
    scene = SCENE.replace("STAGES", "".join(STAGE.replace("NUMBER", str(n)) for n in stages))
    scene = scene.replace("CALLS", "\n".join(f"        createPipeline{n}();" for n in stages))
    head = HELPERS + MIPMAPS.partition("int main")[0]
    scenes = range(round((lines - head.count("\n")) / scene.count("\n")))
    classes = "".join(scene.replace("NUMBER", str(n)) for n in scenes)
    runs = "".join(f"    Scene{n} scene{n};\n    scene{n}.run();\n" for n in scenes)
    return f"{head}{classes}\nint main() {{\n{runs}}}\n"
