// The series follows Bohren and Huffman, Absorption and Scattering of Light by Small Particles
// (1983), chapter 4. `size` is their x: the droplet's circumference over the wavelength.
#include "fog/droplets.h"

#include "fog/diffuse/legendre.h"

#include <math.h>
#include <string.h>

enum { ANGLES = BRUME_PHASE_TEXELS, MOST_TERMS = 1800 };

#define WATER 1.333    // its index of refraction
#define DEVIATION 0.25 // of the diameter's logarithm
#define FIRST_SIZE 5.0
#define BINS_PER_E 16

static const double wavelengths[3] = {0.61, 0.55, 0.465}; // in micrometres

// The angles crowd toward both ends, where the aureole and the glory are.
static double angle_at(int index) {
    return 2 * atan2((double)index * index, (double)(ANGLES - 1 - index) * (ANGLES - 1 - index));
}

// The complex coefficient a or b, from the ratio that water gives it.
static void coefficient(double ratio, const double psi[2], const double chi[2], double value[2]) {
    double real = ratio * psi[1] - psi[0], imaginary = ratio * chi[1] - chi[0];
    double norm = real * real + imaginary * imaginary;
    value[0] = real * real / norm;
    value[1] = real * imaginary / norm;
}

// Riccati and Bessel's functions, from the orders n - 2 and n - 1 to n - 1 and n.
static void raise_order(double values[2], int n, double size) {
    double next = (2 * n - 1) / size * values[1] - values[0];
    values[0] = values[1];
    values[1] = next;
}

static void add_droplet(double size, const double cosines[ANGLES], double sums[ANGLES]) {
    // The logarithmic derivative is stable only downward.
    double inside = WATER * size, derivatives[MOST_TERMS] = {0};
    for (int n = (int)(inside + 8 * cbrt(inside)) + 16; n > 0; n--)
        derivatives[n - 1] = n / inside - 1 / (derivatives[n] + n / inside);

    // The amplitudes' sum and difference, each in two parts.
    double amplitudes[4][ANGLES] = {0}, before[ANGLES] = {0}, angular[ANGLES];
    double psi[2] = {cos(size), sin(size)}, chi[2] = {-sin(size), cos(size)};
    for (int i = 0; i < ANGLES; i++)
        angular[i] = 1;
    const int terms = (int)(size + 4 * cbrt(size)) + 2;
    for (int n = 1; n <= terms; n++) {
        double a[2], b[2], weight = (2.0 * n + 1) / (n * (n + 1.0)), growth = (n + 1.0) / n;
        raise_order(psi, n, size);
        raise_order(chi, n, size);
        coefficient(derivatives[n] / WATER + n / size, psi, chi, a);
        coefficient(derivatives[n] * WATER + n / size, psi, chi, b);
        const double terms_of[4] = {weight * (a[0] + b[0]), weight * (a[1] + b[1]),
                                    weight * (a[0] - b[0]), weight * (a[1] - b[1])};
        for (int i = 0; i < ANGLES; i++) {
            double turned = cosines[i] * angular[i], gain = turned - before[i];
            double tau = n * gain - before[i];
            amplitudes[0][i] += terms_of[0] * (angular[i] + tau);
            amplitudes[1][i] += terms_of[1] * (angular[i] + tau);
            amplitudes[2][i] += terms_of[2] * (angular[i] - tau);
            amplitudes[3][i] += terms_of[3] * (angular[i] - tau);
            before[i] = angular[i];
            angular[i] = turned + growth * gain;
        }
    }
    for (int part = 0; part < 4; part++)
        for (int i = 0; i < ANGLES; i++)
            sums[i] += amplitudes[part][i] * amplitudes[part][i];
}

static const float *bin_of(BrumeMie *mie, int bin) {
    float *intensities = mie->intensities[bin];
    if (mie->is_known[bin])
        return intensities;
    // One droplet's fringes shift quickly with its size, and many are needed to even them out.
    const int count = bin < 3 * BINS_PER_E ? 12 : 24;
    double cosines[ANGLES], sums[ANGLES] = {0};
    for (int i = 0; i < ANGLES; i++)
        cosines[i] = cos(angle_at(i));
    for (int k = 0; k < count; k++)
        add_droplet(FIRST_SIZE * exp((bin + (k + 0.5) / count) / BINS_PER_E), cosines, sums);
    for (int i = 0; i < ANGLES; i++)
        intensities[i] = (float)(sums[i] / count);
    mie->is_known[bin] = true;
    return intensities;
}

// The share of the sphere that each angle stands for.
static double solid_angle(int index) {
    double from = angle_at(index > 0 ? index - 1 : 0);
    double to = angle_at(index < ANGLES - 1 ? index + 1 : index);
    return BRUME_PI * sin(angle_at(index)) * (to - from);
}

static void average_sizes(BrumeMie *mie, double median, double phase[ANGLES]) {
    // Large droplets scatter more, so the light comes mostly from sizes above the median.
    const double place = log(median / FIRST_SIZE) * BINS_PER_E, spread = DEVIATION * BINS_PER_E;
    double sums[ANGLES] = {0}, total = 0;
    for (int bin = (int)fmax(place - 2.5 * spread, 0); bin < place + 3.5 * spread; bin++) {
        const float *intensities = bin_of(mie, bin);
        double weight = exp(-0.5 * pow((bin + 0.5 - place) / spread, 2));
        for (int i = 0; i < ANGLES; i++)
            sums[i] += weight * intensities[i];
    }
    // What is left of the fringes would show as faint rings.
    for (int i = 0; i < ANGLES; i++) {
        phase[i] = (sums[i > 0 ? i - 1 : 0] + 4 * sums[i] + sums[i < ANGLES - 1 ? i + 1 : i]) / 6;
        total += phase[i] * solid_angle(i);
    }
    for (int i = 0; i < ANGLES; i++)
        phase[i] /= total;
}

static void describe(const double green[ANGLES], double size, BrumePhase *phase) {
    double rest = 0;
    memset(phase->moments, 0, sizeof phase->moments);
    for (int i = ANGLES - 1; i >= 0; i--) {
        double values[BRUME_PHASE_MOMENTS], share = green[i] * solid_angle(i);
        brume_legendre(0, cos(angle_at(i)), BRUME_PHASE_MOMENTS, values);
        for (int l = 0; l < BRUME_PHASE_MOMENTS; l++)
            phase->moments[l] += share * values[l];
        if (i < ANGLES - 1)
            rest += (green[i] + green[i + 1]) / 2 * (angle_at(i + 1) - angle_at(i));
        phase->texels[i][3] = (float)sqrt(rest);
    }
    // As in delta-M scaling, the peak is what the solver's streams cannot hold.
    phase->peak = fmax(phase->moments[BRUME_TERMS], 0);
    phase->peak_width = 1 / (size * exp(2 * DEVIATION * DEVIATION));
    phase->anisotropy = (phase->moments[1] - phase->peak) / (1 - phase->peak);
}

void brume_find_phase(BrumeMie *mie, double diameter, BrumePhase *phase) {
    if (phase->diameter == diameter)
        return;
    phase->diameter = diameter;
    for (int c = 0; c < 3; c++) {
        double values[ANGLES], size = BRUME_PI * diameter / wavelengths[c];
        average_sizes(mie, size, values);
        for (int i = 0; i < ANGLES; i++)
            phase->texels[i][c] = (float)log(values[i]);
        if (c == 1)
            describe(values, size, phase);
    }
}

void brume_read_phase(const BrumePhase *phase, double cosine, double value[3]) {
    double away = pow(fmax(1 - cosine, 0), 0.25), toward = pow(fmax(1 + cosine, 0), 0.25);
    double place = away / (away + toward) * (ANGLES - 1);
    int first = (int)fmin(place, ANGLES - 2);
    const float *near = phase->texels[first], *far = phase->texels[first + 1];
    for (int c = 0; c < 3; c++)
        value[c] = exp(near[c] + (place - first) * (far[c] - near[c]));
}
