/* Fills a spectrum in memory, and scans the gluino mass. The other numbers are SPS1a's, rounded. */
#include <stdio.h>
#include <string.h>

#include <sdecay.h>

#define FILL(array, ...) memcpy(array, (double[sizeof array / sizeof(double)]){__VA_ARGS__}, sizeof array)

static sdecay_spectrum sps1a(void) {
    sdecay_spectrum s;
    sdecay_default_spectrum(&s, sizeof s);

    FILL(s.mass_higgs, 110.0, 396.0, 395.6, 404.0);
    FILL(s.mass_squark_1, 569.4, 564.0, 569.4, 564.0, 518.9, 401.2);
    FILL(s.mass_squark_2, 547.4, 547.7, 547.4, 547.7, 548.0, 588.4);
    FILL(s.mass_slepton_1, 200.8, 200.8, 133.3);
    FILL(s.mass_slepton_2, 142.8, 142.8, 204.8);
    FILL(s.mass_sneutrino, 184.8, 184.8, 183.9);
    FILL(s.mass_neutralino, 97.18, 180.3, -359.2, 378.5);
    FILL(s.mass_chargino, 179.7, 378.7);

    /* Row by row: nmix[i - 1][j - 1] is the SLHA entry "i j". */
    FILL(s.nmix, 0.98544, -0.05620, 0.15060, -0.05535,
                 0.10558, 0.94010, -0.28003, 0.16323,
                 0.06118, -0.09060, -0.69522, -0.71043,
                 0.11838, -0.32380, -0.64465, 0.68233);
    FILL(s.umix, -0.91202, 0.41015, 0.41015, 0.91202);
    FILL(s.vmix, -0.97071, 0.24024, 0.24024, 0.97071);
    FILL(s.stopmix, 0.55341, 0.83291, -0.83291, 0.55341);
    FILL(s.sbotmix, 0.93319, 0.35937, -0.35937, 0.93319);
    FILL(s.staumix, 0.28497, 0.95854, -0.95854, 0.28497);
    s.alpha = -0.1141;

    s.scale = 467.4;
    s.mu = 352.9;
    s.tan_beta = 9.750;
    s.vev = 245.0;
    FILL(s.gauge, 0.3610, 0.6464, 1.0992);
    s.yu[2] = 0.8779, s.yd[2] = 0.1360, s.ye[2] = 0.1011;
    s.au[2] = -510.0, s.ad[2] = -800.4, s.ae[2] = -251.8;
    return s;
}

int main(void) {
    const int32_t gluino = 1000021, stop_top[] = {1000006, -6};
    sdecay_spectrum spectrum = sps1a();
    sdecay_context *context;
    if (sdecay_init(&context) != SDECAY_OK) return 1;

    printf("# gluino mass, its width, BR(~g -> ~t_1 tbar)\n");
    for (double mass = 607.8; mass < 1000; mass += 100) {
        double width, br;
        spectrum.mass_gluino = mass;
        if (sdecay_set_spectrum(context, &spectrum) != SDECAY_OK ||
            sdecay_compute_parent(context, gluino) != SDECAY_OK ||
            sdecay_get_width(context, gluino, &width) != SDECAY_OK ||
            sdecay_get_br(context, gluino, stop_top, 2, &br) != SDECAY_OK) {
            fprintf(stderr, "skipping %.1f: %s\n", mass, sdecay_last_error(context));
            continue;
        }
        printf("%.1f %.8e %.8e\n", mass, width, br);
    }

    sdecay_free(context);
    return 0;
}
