// That an FBX file's nesting, arrays and tree of models are within the limits.
#include "base/memory.h"
#include "scene/assimp/checks.h"
#include "scene/limits.h"

#include <stdlib.h>
#include <string.h>

// A model's own record is kept as a link to itself with `is_model` set.
typedef struct Link {
    int64_t parent, child;
    bool is_model;
} Link;

typedef struct Fbx {
    Loader *loader;
    const Bytes *file;
    size_t word; // bytes in a binary record's offsets
    Link *links;
    size_t link_count, link_capacity, visits;
} Fbx;

static bool add_link(Fbx *fbx, Link link, Error *error) {
    Link *grown =
        memory_grow(fbx->links, &fbx->link_capacity, fbx->link_count + 1, sizeof link, error);
    if (!grown)
        return false;
    fbx->links = grown;
    grown[fbx->link_count++] = link;
    return true;
}

static bool check_depth(size_t depth, Error *error) {
    return depth <= SCENE_MAX_NESTING ||
           fail(error, "it is nested past the limit of %d levels", SCENE_MAX_NESTING);
}

static uint64_t load(const Fbx *fbx, size_t at, size_t size) {
    const uint8_t *bytes = fbx->file->data + at;
    return little_endian_u32(bytes) |
           (size == 8 ? (uint64_t)little_endian_u32(bytes + 4) << 32 : 0);
}

static bool damaged(size_t at, Error *error) {
    return fail(error, "it is damaged or cut short at byte %zu", at);
}

// Gives the first two 64-bit integers, and whether the first property is the string "OO".
static bool read_properties(Fbx *fbx, size_t at, size_t end, int64_t ids[2], bool *links,
                            Error *error) {
    for (size_t id_count = 0, first = at; at < end;) {
        char type = (char)fbx->file->data[at++];
        bool is_array = type && strchr("fdlibc", type), is_text = type == 'S' || type == 'R';
        uint64_t size = is_array                     ? 12
                        : type == 'C'                ? 1
                        : type == 'Y'                ? 2
                        : type == 'D' || type == 'L' ? 8
                                                     : 4;
        if (size > end - at)
            return damaged(at, error);
        size += is_array ? load(fbx, at + 8, 4) : is_text ? load(fbx, at, 4) : 0;
        if (size > end - at)
            return damaged(at, error);
        if (is_array && !loader_reserve(fbx->loader, 8 * (double)load(fbx, at, 4), error))
            return fail_within(error, "the array at byte %zu", at);
        if (type == 'L' && id_count < 2)
            ids[id_count++] = (int64_t)load(fbx, at, 8);
        if (at == first + 1)
            *links = is_text && size == 6 && memcmp(fbx->file->data + at + 4, "OO", 2) == 0;
        at += size;
    }
    return true;
}

static bool read_records(Fbx *fbx, size_t at, size_t end, size_t depth, Error *error) {
    while (end - at > 3 * fbx->word) {
        uint64_t next = load(fbx, at, fbx->word), size = load(fbx, at + 2 * fbx->word, fbx->word);
        if (next == 0)
            break;
        const uint8_t *name = fbx->file->data + at + 3 * fbx->word;
        size_t properties = at + 3 * fbx->word + 1 + name[0];
        if (next > end || properties > next || size > next - properties)
            return damaged(at, error);
        int64_t ids[2] = {0};
        bool links = false;
        if (!check_depth(depth, error) ||
            !read_properties(fbx, properties, properties + size, ids, &links, error))
            return false;
        bool is_model = name[0] == 5 && memcmp(name + 1, "Model", 5) == 0;
        if (((is_model || links) &&
             !add_link(fbx, (Link){ids[!is_model], ids[0], is_model}, error)) ||
            !read_records(fbx, properties + size, next, depth + 1, error))
            return false;
        at = next;
    }
    return true;
}

static int64_t take_id(const char **at) {
    char *after;
    int64_t id = strtoll(*at + strspn(*at, " \t\r\n,"), &after, 10);
    *at = after;
    return id;
}

static bool read_text(Fbx *fbx, Error *error) {
    size_t depth = 0;
    for (const char *at = (const char *)fbx->file->data; *at;) {
        Link link = {.is_model = strncmp(at, "Model:", 6) == 0};
        if (link.is_model || strncmp(at, "\"OO\"", 4) == 0) {
            at += link.is_model ? 6 : 4;
            link.child = take_id(&at);
            link.parent = link.is_model ? link.child : take_id(&at);
            if (!add_link(fbx, link, error))
                return false;
        } else if (*at == '"' || *at == ';') {
            at += 1 + strcspn(at + 1, *at == '"' ? "\"" : "\r\n");
            at += *at != '\0';
        } else if (*at == '*') {
            at++;
            if (!loader_reserve(fbx->loader, 8 * fabs((double)take_id(&at)), error))
                return fail_within(error, "an array");
        } else {
            depth += *at == '{';
            depth -= *at == '}' && depth;
            at++;
            if (!check_depth(depth, error))
                return false;
        }
    }
    return true;
}

static int compare_links(const void *first, const void *second) {
    const Link *a = first, *b = second;
    return a->parent != b->parent ? (a->parent > b->parent) - (a->parent < b->parent)
                                  : b->is_model - a->is_model;
}

// The first link from `parent`, which is its own record if it is a model.
static size_t first_link(const Fbx *fbx, int64_t parent) {
    size_t low = 0, high = fbx->link_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (fbx->links[middle].parent < parent)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

// Walks the tree as assimp will, where a model with several parents is met once for each.
static bool walk_models(Fbx *fbx, int64_t id, size_t depth, Error *error) {
    size_t at = first_link(fbx, id);
    if (depth && (at == fbx->link_count || fbx->links[at].parent != id || !fbx->links[at].is_model))
        return true;
    if (depth > SCENE_MAX_NESTING)
        return fail(error, "its nodes form a cycle, or are nested past the limit of %d levels",
                    SCENE_MAX_NESTING);
    if (!loader_reserve(fbx->loader, 4096, error))
        return fail_within(error, "its nodes");
    for (; at < fbx->link_count && fbx->links[at].parent == id; at++)
        if (!check_count((double)++fbx->visits, SCENE_MAX_INSTANCES, "links between nodes, or more",
                         error) ||
            (!fbx->links[at].is_model && !walk_models(fbx, fbx->links[at].child, depth + 1, error)))
            return false;
    return true;
}

bool check_fbx(Loader *loader, const Bytes *file, Error *error) {
    enum { VERSION_AT = 23, RECORDS_AT = 27 };
    Fbx fbx = {.loader = loader, .file = file};
    bool ok;
    if (strncmp((const char *)file->data, "Kaydara FBX Binary", 18) != 0) {
        ok = read_text(&fbx, error);
    } else if (file->size < RECORDS_AT) {
        ok = damaged(file->size, error);
    } else {
        fbx.word = load(&fbx, VERSION_AT, 4) >= 7500 ? 8 : 4;
        ok = read_records(&fbx, RECORDS_AT, file->size, 0, error);
    }
    if (ok && fbx.links) {
        qsort(fbx.links, fbx.link_count, sizeof *fbx.links, compare_links);
        ok = walk_models(&fbx, 0, 0, error);
    }
    free(fbx.links);
    return ok;
}
