// Droplets' phase, against what diffraction and Descartes' rays say of it.
#include "support/support.h"

#include "base/vector.h"
#include "fog/droplets.h"

static BrumeMie mie;
static BrumePhase phase;

static double value_at(double degrees, int channel) {
    double value[3];
    brume_read_phase(&phase, cos(degrees * PI / 180), value);
    return value[channel];
}

static double moment(int channel, int power) {
    double sum = 0;
    for (int i = 0; i < 20000; i++) {
        const double u = (i + 0.5) / 20000, angle = PI * u * u;
        sum += value_at(180 * u * u, channel) * pow(cos(angle), power) * 2 * PI * sin(angle) * 2 *
               PI * u / 20000;
    }
    return sum;
}

static void it_makes_no_light_at_any_size(void **state) {
    (void)state;
    const double sizes[] = {BRUME_SMALLEST_DROPLETS, 11, BRUME_LARGEST_DROPLETS};
    for (int i = 0; i < 3; i++) {
        brume_find_phase(&mie, sizes[i], &phase);
        for (int c = 0; c < 3; c++)
            assert_near(moment(c, 0), 1, 0.005);
        assert_near(moment(1, 1), phase.peak + (1 - phase.peak) * phase.anisotropy, 0.005);
    }
}

// A large disc diffracts as much light as it stops, with x^2 / 4 pi of that straight ahead. Each
// size counts by its area, which in a log-normal spread gives the factor exp(6 deviation^2).
static void the_aureole_is_that_of_a_disc(void **state) {
    (void)state;
    brume_find_phase(&mie, 40, &phase);
    const double wavelengths[] = {0.61, 0.55, 0.465};
    for (int c = 0; c < 3; c++) {
        const double x = PI * 40 / wavelengths[c];
        assert_near(value_at(0, c) / (x * x / (8 * PI) * exp(6 * 0.25 * 0.25)), 1, 0.05);
    }
}

static double brightest_between(double first, double last) {
    double best = first;
    for (int i = 0; first + 0.1 * i < last; i++)
        best = value_at(first + 0.1 * i, 1) > value_at(best, 1) ? first + 0.1 * i : best;
    return best;
}

// Airy's first fringe lies beyond Descartes' 137.9 degrees, by 1.73 x^(-2/3) radians.
static void the_bow_is_where_airy_puts_it(void **state) {
    (void)state;
    for (int diameter = 28; diameter <= 56; diameter *= 2) {
        brume_find_phase(&mie, diameter, &phase);
        const double x = PI * diameter * exp(2 * 0.25 * 0.25) / 0.55;
        const double bow = brightest_between(125, 160);
        assert_near(bow, 137.9 + 1.73 * pow(x, -2.0 / 3) * 180 / PI, 0.4);
        assert_true(value_at(bow, 1) > 5 * value_at(105, 1));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_makes_no_light_at_any_size),
        cmocka_unit_test(the_aureole_is_that_of_a_disc),
        cmocka_unit_test(the_bow_is_where_airy_puts_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
