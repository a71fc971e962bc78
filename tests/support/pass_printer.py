"""An example of barriers and one render pass as C++, for `tests/data/passes.jsonl`."""

from sphinxext_vkrange.vulkan import registry

from .spelling import KINDS, Spelling

_KINDS = {
    **KINDS,
    **dict.fromkeys(("initialLayout", "finalLayout", "layout"), registry.LAYOUTS),
    **dict.fromkeys(("loadOp", "stencilLoadOp"), registry.LOAD_OPS),
    **dict.fromkeys(("storeOp", "stencilStoreOp"), registry.STORE_OPS),
}
_WORDS = {"UNUSED": "VK_ATTACHMENT_UNUSED", "EXTERNAL": "VK_SUBPASS_EXTERNAL"}
_DESCRIBED = ("format", "samples", "loadOp", "storeOp", "stencilLoadOp", "stencilStoreOp")
_DESCRIBED += ("initialLayout", "finalLayout")
_STAGES = "VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT"


def _spelt(name, value):
    if isinstance(value, dict):
        return "{" + ", ".join(f".{key} = {_spelt(key, it)}" for key, it in value.items()) + "}"
    if isinstance(value, list):
        return " | ".join(_spelt(name, each) for each in value) or "0"
    if name == "samples":
        return f"VkSampleCountFlagBits({value})"
    if name in _KINDS:
        return Spelling(is_hpp=False).constant(_KINDS[name], value)
    return _WORDS.get(value, str(value))


class _Printer:
    def __init__(self, version):
        self.version, self.lines = version, []

    def array(self, kind, items, structure_type=""):
        """Declare the items, and return what points to them."""
        if not items:
            return "nullptr"
        name = f"s{len(self.lines)}"
        if structure_type:
            items = [{"sType": f"VK_STRUCTURE_TYPE_{structure_type}", **each} for each in items]
        self.lines.append(f"{kind} {name}[] = {{{', '.join(_spelt('', it) for it in items)}}};")
        return name

    def one(self, kind, members, structure_type):
        return f"&{self.array(kind, [members], structure_type)}[0]"

    def of_either_form(self, kind, structure_type, items):
        return self.array(kind + self.version, items, self.version and f"{structure_type}_2")

    def create(self, kind, name, info, version=""):
        self.lines.append(f"Vk{kind} {name}; vkCreate{kind}{version}(device, {info}, 0, &{name});")
        return name

    def image(self, name, members):
        info = self.one("VkImageCreateInfo", members, "IMAGE_CREATE_INFO")
        self.lines.append(
            f"vkBindImageMemory(device, {self.create('Image', name, info)}, allocate(), 0);"
        )

    def view(self, index, attachment, images):
        members = {"image": attachment["image"], "viewType": attachment["viewType"]}
        members["format"] = images[attachment["image"]]["format"]
        if "components" in attachment:
            members["components"] = {"a": "VK_COMPONENT_SWIZZLE_" + attachment["components"]["a"]}
        members["subresourceRange"] = attachment["subresourceRange"]
        info = self.one("VkImageViewCreateInfo", members, "IMAGE_VIEW_CREATE_INFO")
        return self.create("ImageView", f"view{index}", info)

    def subpass(self, given):
        def references(items):
            return self.of_either_form("VkAttachmentReference", "ATTACHMENT_REFERENCE", items)

        inputs, colors = given.get("inputAttachments", []), given.get("colorAttachments", [])
        depth, kept = given.get("depthStencilAttachment"), given.get("preserveAttachments", [])
        return {
            **({"viewMask": given["viewMask"]} if "viewMask" in given else {}),
            "inputAttachmentCount": len(inputs),
            "pInputAttachments": references(inputs),
            "colorAttachmentCount": len(colors),
            "pColorAttachments": references(colors),
            "pResolveAttachments": references(given.get("resolveAttachments")),
            "pDepthStencilAttachment": references(depth and [depth]),
            "preserveAttachmentCount": len(kept),
            "pPreserveAttachments": self.array("uint32_t", kept),
        }

    def render_pass(self, given):
        described = [{name: each[name] for name in _DESCRIBED} for each in given["attachments"]]
        subpasses = list(map(self.subpass, given.get("subpasses", [])))
        masks = {"srcStageMask": _STAGES, "dstStageMask": _STAGES}
        masks["dependencyFlags"] = "VK_DEPENDENCY_BY_REGION_BIT"
        dependencies = [each | masks for each in given.get("dependencies", [])]
        listed = self.of_either_form
        members = {
            "attachmentCount": len(described),
            "pAttachments": listed("VkAttachmentDescription", "ATTACHMENT_DESCRIPTION", described),
            "subpassCount": len(subpasses),
            "pSubpasses": listed("VkSubpassDescription", "SUBPASS_DESCRIPTION", subpasses),
            "dependencyCount": len(dependencies),
            "pDependencies": listed("VkSubpassDependency", "SUBPASS_DEPENDENCY", dependencies),
        }
        kind = "RENDER_PASS_CREATE_INFO" + (self.version and "_2")
        info = self.one(f"VkRenderPassCreateInfo{self.version}", members, kind)
        self.create("RenderPass", "pass", info, self.version)

    def framebuffer(self, given, views):
        sizes = dict(given["framebuffer"])
        members = {"renderPass": "pass", "attachmentCount": sizes.pop("attachmentCount")}
        members |= {"pAttachments": self.array("VkImageView", views), **sizes}
        info = self.one("VkFramebufferCreateInfo", members, "FRAMEBUFFER_CREATE_INFO")
        self.create("Framebuffer", "framebuffer", info)

    def barrier(self, members):
        barrier = self.one("VkImageMemoryBarrier", members, "IMAGE_MEMORY_BARRIER")
        self.lines.append(
            f"vkCmdPipelineBarrier(cmd, {_STAGES}, {_STAGES}, 0, 0, 0, 0, 0, 1, {barrier});"
        )

    def instance(self, given):
        self.lines.append("VkClearValue values[16] = {};")
        members = {"renderPass": "pass", "framebuffer": "framebuffer"}
        members |= {name: given[name] for name in ("renderArea", "clearValueCount")}
        members["pClearValues"] = "values"
        info = self.one("VkRenderPassBeginInfo", members, "RENDER_PASS_BEGIN_INFO")
        contents = "VK_SUBPASS_CONTENTS_INLINE"
        start = (
            self.one("VkSubpassBeginInfo", {}, "SUBPASS_BEGIN_INFO") if self.version else contents
        )
        self.lines.append(f"vkCmdBeginRenderPass{self.version}(cmd, {info}, {start});")
        self.lines += [
            f"vkCmdNextSubpass(cmd, {contents});" for _ in given.get("subpasses", [])[1:]
        ]
        self.lines.append("vkCmdEndRenderPass(cmd);")


def as_code(example):
    """The body of a function. It calls `allocate`, `begin` and `submit`, which it leaves out."""
    *barriers, last = example["steps"]
    ((key, given),) = last.items()
    printer = _Printer(key.removeprefix("renderPass"))
    for name, members in example["images"].items():
        printer.image(name, members)
    views = [printer.view(*each, example["images"]) for each in enumerate(given["attachments"])]
    printer.render_pass(given)
    printer.framebuffer(given, views)
    printer.lines.append("begin();")
    for step in barriers:
        printer.barrier(step["barrier"])
    printer.instance(given)
    return "\n".join([*printer.lines, "submit(0, 0, 0, 0);"])
