#pragma once

#include <QString>
#include <vector>

namespace kktlab {

enum class Script : std::uint8_t { Base, Sub, Super };

struct MathRun {
    QString text;
    Script script = Script::Base;
    bool italic = false;
};

/// Splits Unicode mathematics such as "μ₁∇g₁" by how it is set: symbols slant, words and digits do not, and
/// raised or lowered characters become ordinary ones in a script.
std::vector<MathRun> splitMath(const QString& text);

}  // namespace kktlab
