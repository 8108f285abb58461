/* Scans m_1/2 in mSUGRA, from the five parameters to a branching ratio. */
#include <stdio.h>

#include <sdecay.h>

int main(void) {
    const int32_t neutralino_2 = 1000023, stau_tau[] = {1000015, -15};
    sdecay_context *context;
    if (sdecay_init(&context) != SDECAY_OK) return 1;

    /* SDECAY_OK is 0, so calls chain with || and stop at the first failure. */
    int failed = sdecay_set_model(context, "msugra") || sdecay_set_parameter(context, "m0", 100) ||
                 sdecay_set_parameter(context, "a0", -100) || sdecay_set_parameter(context, "tan-beta", 10) ||
                 sdecay_set_parameter(context, "sign-mu", 1);

    printf("# m_1/2, the mass of ~chi_20, BR(~chi_20 -> ~tau_1- tau+)\n");
    for (double m12 = 250; m12 <= 350 && !failed; m12 += 50) {
        double mass, br;
        failed = sdecay_set_parameter(context, "m12", m12) || sdecay_compute(context) ||
                 sdecay_get_mass(context, neutralino_2, &mass) ||
                 sdecay_get_br(context, neutralino_2, stau_tau, 2, &br);
        if (!failed) printf("%.1f %.8e %.8e\n", m12, mass, br);
    }

    if (failed) fprintf(stderr, "error: %s\n", sdecay_last_error(context));
    sdecay_free(context);
    return failed;
}
