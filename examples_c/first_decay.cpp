// Loads an SLHA file and prints the decays of the lighter stop.
//
//     first_decay sps1a.slha
#include <iomanip>
#include <iostream>

#include <sdecay.hpp>

int main(int argc, char **argv) {
    const int32_t stop = 1000006;
    if (argc != 2) return std::cerr << "usage: " << argv[0] << " FILE\n", 2;
    try {
        sdecay::Context context;
        context.load_slha_file(argv[1]);
        context.compute();
        for (const std::string &warning : context.warnings()) std::cerr << "warning: " << warning << '\n';

        std::cout << std::scientific << std::setprecision(8) << "width " << context.width(stop) << '\n';
        for (const sdecay::Channel &channel : context.channels(stop)) {
            std::cout << channel.branching_ratio;
            for (int32_t daughter : channel.daughters) std::cout << std::setw(10) << daughter;
            std::cout << '\n';
        }
    } catch (const sdecay::Error &error) {
        std::cerr << "error: " << error.what() << '\n';
        return 1;
    }
}
