// Generates gluino pairs with Pythia 8, and counts how they decay.
//
//     pythia_gluinos sps1a.slha 1000 ["Pythia command" ...]
//
// Build it with: g++ pythia_gluinos.cpp $(pkg-config --cflags --libs sdecay) $(pythia8-config --cxxflags --libs)
#include <algorithm>
#include <iostream>
#include <map>

#include <sdecay_pythia8.hpp>

int main(int argc, char **argv) {
    const int gluino = 1000021;
    if (argc < 3) return std::cerr << "usage: " << argv[0] << " FILE EVENTS [COMMAND ...]\n", 2;

    sdecay::Context context;
    context.load_slha_file(argv[1]);
    context.compute();

    Pythia8::Pythia pythia;
    pythia.readString("Beams:eCM = 13600");
    pythia.readString("SUSY:gg2gluinogluino = on");
    for (int i = 3; i < argc; ++i) pythia.readString(argv[i]);
    sdecay::configure_pythia(pythia, context);
    if (!pythia.init()) return 1;

    std::map<std::vector<int>, int> counts;
    for (int events = std::stoi(argv[2]); events > 0; --events) {
        if (!pythia.next()) continue;
        for (int i = 0; i < pythia.process.size(); ++i) {
            if (pythia.process[i].id() != gluino) continue;
            std::vector<int> daughters;
            for (int daughter : pythia.process[i].daughterList()) daughters.push_back(pythia.process[daughter].id());
            std::sort(daughters.begin(), daughters.end());
            ++counts[daughters];
        }
    }

    for (const auto &count : counts) {
        std::cout << "count " << count.second << " for";
        for (int daughter : count.first) std::cout << ' ' << daughter;
        std::cout << '\n';
    }
}
