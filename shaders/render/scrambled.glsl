// A hash of 32 bits.
uint scrambled(uint bits) {
    bits = (bits ^ bits >> 16) * 0x7feb352du;
    return (bits ^ bits >> 15) * 0x846ca68bu;
}
