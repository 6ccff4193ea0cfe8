// Which lamps and volumes reach a pixel. tiles.comp lists them for each tile of the picture.

int brume_tile_start(ivec2 tile) {
    return (tile.y * brume_grid.tiles_across + tile.x) * BRUME_TILE_WORDS;
}

int brume_tile_at(ivec2 pixel) {
    return BRUME_HAS(BRUME_TILES) ? brume_tile_start(pixel / BRUME_TILE_SIDE) : BRUME_NO_TILE;
}

// What a tile's list of seen volumes was made for.
struct BrumeTileRays {
    float reach; // it leaves out what lies farther off
    vec2 pixel;  // a pixel's width at distance t is x + y t
    bool has_thin;
};

BrumeTileRays brume_tile_rays(BrumeRay ray) {
    BrumeTileRays tile = BrumeTileRays(2.0 * BRUME_FAR, vec2(0.0), false);
    if (BRUME_HAS(BRUME_TILES) && BRUME_HAS(BRUME_VOLUMES)) {
        int at = ray.tile + BRUME_TILE_MEASURES;
        tile = BrumeTileRays(intBitsToFloat(brume_tiles[at]),
                             intBitsToFloat(ivec2(brume_tiles[at + 1], brume_tiles[at + 2])),
                             brume_tiles[at + 3] != 0);
    }
    return tile;
}
