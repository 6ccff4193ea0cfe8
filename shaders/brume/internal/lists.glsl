// The lamps or the volumes that a ray has to look at: all of them, or those of a tile.

struct BrumeList {
    int count;
    int first; // among the tiles' words; -1 for each in turn
};

#define BRUME_NO_TILE -1

// A tile is where its words start. One that has more than `room` takes them `all`.
BrumeList brume_list(int tile, int count_at, int first, int room, int all) {
    BrumeList list = BrumeList(all, -1);
    if (BRUME_HAS(BRUME_TILES) && tile != BRUME_NO_TILE) {
        int count = BRUME_TILE_WORD(tile + count_at);
        if (count <= room)
            list = BrumeList(count, tile + first);
    }
    return list;
}

// `which` is BRUME_TILE_SURFACES or BRUME_TILE_RAYS.
BrumeList brume_tile_lamps(int tile, int which) {
    return brume_list(tile, which, BRUME_TILE_FIRST_LAMP, BRUME_TILE_LAMPS, brume_frame.lamp_count);
}

// `which` is BRUME_TILE_SEEN or BRUME_TILE_SHADING.
BrumeList brume_tile_volumes(int tile, int which) {
    BrumeList list =
        brume_list(tile, which, which + 1, BRUME_TILE_VOLUMES, brume_frame.volume_count);
    return BrumeList(BRUME_HAS(BRUME_VOLUMES) ? list.count : 0, list.first);
}

BrumeList brume_all_volumes() {
    return brume_tile_volumes(BRUME_NO_TILE, BRUME_TILE_SEEN);
}

// The number of the k-th. A volume's has BRUME_THIN added, if it is.
int brume_listed(BrumeList list, int k) {
    int entry = k;
    if (BRUME_HAS(BRUME_TILES) && list.first >= 0)
        entry = BRUME_TILE_WORD(list.first + k);
    return entry;
}

int brume_listed_volume(BrumeList list, int k) {
    return brume_listed(list, k) & (BRUME_THIN - 1);
}

// Some of the volumes, a byte each, under a byte that counts them. More than it can
// hold stand for them all.
struct BrumeSubset {
    int low, high;
};

#define BRUME_EMPTY_SUBSET BrumeSubset(0, 0)
#define BRUME_SUBSET_SIZE 7

int brume_size(BrumeSubset subset) {
    return subset.high >> 24;
}

void brume_insert(inout BrumeSubset subset, int volume) {
    int size = min(brume_size(subset), BRUME_SUBSET_SIZE) + 1;
    subset.high = size << 24 | (subset.high & 0xFFFF) << 8 | (subset.low >> 24 & 255);
    subset.low = subset.low << 8 | volume;
}

int brume_subset_count(BrumeSubset subset) {
    return brume_size(subset) > BRUME_SUBSET_SIZE ? brume_frame.volume_count : brume_size(subset);
}

int brume_subset_volume(BrumeSubset subset, int k) {
    int volume = (k < 4 ? subset.low : subset.high) >> 8 * (k & 3) & 255;
    return brume_size(subset) > BRUME_SUBSET_SIZE ? k : volume;
}
