// Gives Pythia 8 the spectrum and the decay tables of an sdecay context, with no file between.
// MIT OR Apache-2.0.
#ifndef SDECAY_PYTHIA8_HPP
#define SDECAY_PYTHIA8_HPP

#include <cmath>
#include <locale>
#include <sstream>
#include <stdexcept>
#include <string>

#include "Pythia8/Pythia.h"
#include "sdecay.hpp"

namespace sdecay {
namespace detail {

template <typename... Parts>
void command(Pythia8::Pythia &pythia, const Parts &...parts) {
    std::ostringstream line;
    line.imbue(std::locale::classic());
    line.precision(17);
    const int in_order[] = {(line << parts, 0)...};
    (void)in_order;
    if (!pythia.readString(line.str())) throw std::runtime_error("Pythia refuses " + line.str());
}

// Sets one particle's data much as Pythia's own SLHA reader would.
inline void set_particle(Pythia8::Pythia &pythia, const Context &context, int32_t id) {
    const double mass = context.mass(id), width = context.width(id);
    const double window = std::fmin(5 * width, mass / 2);
    const double millimetres_per_second = 2.99792458e11;
    command(pythia, id, ":m0 = ", mass);
    command(pythia, id, ":mWidth = ", width);
    command(pythia, id, ":mMin = ", mass - window);
    command(pythia, id, ":mMax = ", mass + window);
    command(pythia, id, ":mayDecay = ", width > 0 ? "on" : "off");
    command(pythia, id, ":isResonance = ", width > 0 ? "on" : "off");
    if (width > 0) command(pythia, id, ":tau0 = ", context.lifetime(id) * millimetres_per_second);
    const char *verb = ":oneChannel = 1 ";
    for (const Channel &channel : context.channels(id)) {
        std::string daughters;
        for (int32_t daughter : channel.daughters) daughters += " " + std::to_string(daughter);
        // From matrix-element mode 100 on, Pythia takes a branching ratio as it is.
        command(pythia, id, verb, channel.branching_ratio, " ", pythia.mode("SLHA:meMode"), daughters);
        verb = ":addChannel = 1 ";
    }
}

}  // namespace detail

// Call this after context.compute() and after Pythia's Beams settings, and before pythia.init().
// Commands such as "1000021:onMode = off" go after it.
inline void configure_pythia(Pythia8::Pythia &pythia, const Context &context) {
    const std::vector<int32_t> parents = context.parents();
    if (pythia.word("Beams:LHEF") == "void") {
        // Pythia's own processes need the mixing matrices too. It takes SLHA text from the header of
        // an event source, which only its Info holds, and which it hands out as const.
        const_cast<Pythia8::Info &>(pythia.info).setHeader("slha", context.slha_text());
        detail::command(pythia, "SLHA:readFrom = 1");
        detail::command(pythia, "SLHA:file = void");
        return;
    }
    // With an event file, Pythia would read the tables in its header in place of ours.
    detail::command(pythia, "SLHA:readFrom = 0");
    for (int32_t parent : parents) detail::set_particle(pythia, context, parent);
    const double gravitino = context.spectrum().mass_gravitino;
    if (gravitino > 0) detail::command(pythia, "1000039:m0 = ", gravitino);
}

}  // namespace sdecay

#endif  // SDECAY_PYTHIA8_HPP
