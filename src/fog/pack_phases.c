#include "fog/pack_phases.h"

const BrumePhase *brume_phase_of(const BrumePhase *phases, size_t count, double diameter) {
    for (size_t i = 0; i < count; i++)
        if (phases[i].diameter == (float)diameter)
            return &phases[i];
    return NULL;
}

// Returns whether there was room.
static bool add_phase(BrumePacked *packed, BrumeRecords *records, float *droplets, float *peak,
                      float *peak_width, float *anisotropy) {
    if (*droplets == 0)
        return true;
    const BrumePhase *phase = brume_phase_of(records->phases, packed->phase_count, *droplets);
    if (!phase && packed->phase_count == BRUME_PHASE_SLOTS)
        return false;
    if (!phase) {
        phase = &records->phases[packed->phase_count];
        brume_find_phase(&records->mie, *droplets, &records->phases[packed->phase_count++]);
    }
    *droplets = (float)(phase - records->phases + 1);
    *peak = (float)phase->peak;
    *peak_width = (float)phase->peak_width;
    *anisotropy = (float)phase->anisotropy;
    packed->extras |= BRUME_EXTRA_DROPLETS;
    return true;
}

BrumeResult brume_pack_phases(BrumePacked *packed, BrumeRecords *records, BrumeError *error) {
    bool fits = true;
    for (uint32_t i = 0; i < packed->layer_count; i++) {
        BrumeLayerData *own = &packed->data.layers[i];
        fits &= add_phase(packed, records, &own->droplets, &own->peak, &own->peak_width,
                          &own->anisotropy);
    }
    for (int i = 0; i < packed->data.volume_count; i++) {
        BrumeMediumData *own = &records->volumes[i].medium;
        fits &= add_phase(packed, records, &own->droplets, &own->peak, &own->peak_width,
                          &own->anisotropy);
    }
    return fits ? BRUME_OK
                : brume_refuse(error, "the layers and volumes have more than %d sizes of droplets",
                               BRUME_PHASE_SLOTS);
}
