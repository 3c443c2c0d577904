#include "ui/jobs/rewriter.h"

#include "core/language/reading.h"
#include "core/language/rewrite.h"

namespace kktlab {

const ProblemSyntax* Rewriter::knownSyntax() const {
    const auto& input = runner_.input();
    return input && runner_.isCurrent() && !input->file.syntax.needsRewriting ? &input->file.syntax : nullptr;
}

void Rewriter::rewrite(Edit kind, const std::function<std::string(std::string_view)>& change) {
    try {
        const std::string text = document_.text().toStdString();
        document_.edit(QString::fromStdString(change(knownSyntax() != nullptr ? text : editable(text))),
                       kind);
    } catch (const ProblemError&) {
        return;  // The editor already shows the error.
    }
}

void Rewriter::control(const std::function<std::string(std::string_view, const ProblemSyntax&)>& change) {
    const auto& study = runner_.study();
    if (study && study->pictureChoice.picture != Picture::Principal &&
        isPlanar(study->pictureChoice.picture) && runner_.input()->file.view.empty() && runner_.isCurrent())
        keepView(study->fitted, Edit::Control);
    rewrite(Edit::Control, [&](std::string_view text) {
        return knownSyntax() != nullptr ? change(text, *knownSyntax()) : change(text, parseProblem(text));
    });
}

void Rewriter::keepView(const Extent& extent, Edit kind) {
    std::vector<Range> ranges;
    for (const Range range : {extent.x, extent.y}) {
        const double resolution = range.size() / 1500;
        ranges.push_back(
            {roundToResolution(range.low, resolution), roundToResolution(range.high, resolution)});
    }
    rewrite(kind, [&](std::string_view text) { return withView(text, ranges); });
}

void Rewriter::show(const PictureChoice& choice) {
    const auto onVariables = [](Picture picture) {
        return picture == Picture::Plane || picture == Picture::Surface;
    };
    const StudyInput& input = *runner_.input();
    const bool keeps = input.file.view.size() > 2 ||
                       (onVariables(choice.picture) && onVariables(input.pictureChoice.picture));
    rewrite(Edit::View, [&](std::string_view text) {
        return withShow(keeps ? std::string(text) : withView(text, {}),
                        printPictureChoice(choice, input.file.problem));
    });
    document_.endGesture();
}

}  // namespace kktlab
