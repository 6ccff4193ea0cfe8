// A program that holds the whole pass and nothing else, to be weighed.
#include <brume/vulkan.h>

static volatile PFN_vkVoidFunction used[] = {
    (PFN_vkVoidFunction)brume_pass_create, (PFN_vkVoidFunction)brume_pass_update,
    (PFN_vkVoidFunction)brume_pass_record, (PFN_vkVoidFunction)brume_pass_draw};

int main(void) {
    return !used[0];
}
