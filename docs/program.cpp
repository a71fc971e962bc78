#include "helpers.h"

void prepare(VkImage image, uint32_t levels) {
    for (uint32_t level = 0; level < levels; level++)
        transition(image, level, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
}

int main() {
    prepare(createTexture(64, 64, 3), 3);
}
