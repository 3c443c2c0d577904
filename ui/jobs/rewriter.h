#pragma once

#include "ui/jobs/study_runner.h"

namespace kktlab {

/// Writes what the user does with sliders, drags and menus into the text.
class Rewriter {
public:
    Rewriter(Document& document, const StudyRunner& runner) : document_(document), runner_(runner) {}

    /// Changes the text through one of core/language/rewrite.h. Does nothing while the text does not parse.
    void rewrite(Edit kind, const std::function<std::string(std::string_view)>& change);

    /// A rewrite by a slider or a drag. It also fixes a fitted view, which would otherwise move under the
    /// hand.
    void control(const std::function<std::string(std::string_view, const ProblemSyntax&)>& change);

    /// Writes the view that is shown into the text.
    void keepView(const Extent& extent, Edit kind);

    /// Writes the picture into the text. Ranges that were for another frame go.
    void show(const PictureChoice& choice);

private:
    /// That of the text as it is now, if the runner has it and it needs no plain form.
    const ProblemSyntax* knownSyntax() const;

    Document& document_;
    const StudyRunner& runner_;
};

}  // namespace kktlab
