/* Loads an SLHA file and prints the decays of the lighter stop.
 *
 *     from_file sps1a.slha
 */
#include <stdio.h>
#include <stdlib.h>

#include <sdecay.h>

static void check(sdecay_context *context, sdecay_status status) {
    if (status == SDECAY_OK) return;
    fprintf(stderr, "error: %s\n", sdecay_last_error(context));
    sdecay_free(context);
    exit(1);
}

int main(int argc, char **argv) {
    const int32_t stop = 1000006;
    sdecay_context *context = NULL;
    int32_t count;
    double width;

    if (argc != 2) return fprintf(stderr, "usage: %s FILE\n", argv[0]), 2;
    if (sdecay_init(&context) != SDECAY_OK) return 1;
    check(context, sdecay_load_slha_file(context, argv[1]));
    check(context, sdecay_compute(context));

    check(context, sdecay_get_warning_count(context, &count));
    for (int32_t i = 0; i < count; i++) {
        const char *warning;
        check(context, sdecay_get_warning(context, i, &warning));
        fprintf(stderr, "warning: %s\n", warning);
    }

    check(context, sdecay_get_width(context, stop, &width));
    printf("width %.8e\n", width);
    check(context, sdecay_get_channel_count(context, stop, &count));
    for (int32_t i = 0; i < count; i++) {
        sdecay_channel channel;
        check(context, sdecay_get_channel(context, stop, i, &channel));
        printf("%.8e", channel.branching_ratio);
        for (int32_t k = 0; k < channel.count; k++) printf(" %9d", (int)channel.daughters[k]);
        printf("\n");
    }

    sdecay_free(context);
    return 0;
}
