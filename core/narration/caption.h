#pragma once

#include "core/run/recording.h"

namespace kktlab {

/// One plain sentence on what an event did, with its numbers.
RichText caption(const Recording& run, std::size_t event);

/// The status and the message.
RichText describeOutcome(const Problem& problem, const Outcome& outcome);

}  // namespace kktlab
