#include "core/study/basins.h"

#include <algorithm>

#include "core/model/base/parallel.h"
#include "core/solve/run/common_options.h"
#include "core/words/narration/solve.h"

namespace kktlab {
namespace {

/// Ends within this share of the view, about two pixels, are the same.
constexpr double kSameEndShare = 2e-3;

constexpr int kCoarsestStride = 16;
constexpr std::size_t kMostEnds = 6;

}  // namespace

BasinMap::BasinMap(Problem problem, Settings settings, Frame frame, const Viewport& view, int cellPixels)
    : problem_(std::move(problem)),
      settings_(std::move(settings)),
      frame_(std::move(frame)),
      view_(view),
      columns_(view.width / cellPixels + 1),
      rows_(frame_.isGraph() ? 1 : view.height / cellPixels + 1),
      cells_(static_cast<std::size_t>(columns_) * rows_),
      stride_(kCoarsestStride) {
    settings_.set(options::iterationLimit(), std::min(settings_[options::iterationLimit()], 1000.0));
}

Point BasinMap::centreOf(int column, int row) const {
    return {view_.x.at((column + 0.5) / columns_), view_.y.at(1 - (row + 0.5) / rows_)};
}

int BasinMap::endAt(const Outcome& outcome) {
    if (outcome.status != Status::Converged) return kFailed;
    for (std::size_t i = 0; i < ends_.size(); ++i) {
        if (maxAbs(outcome.x - ends_[i]) <= kSameEndShare * std::max(view_.x.size(), maxAbs(ends_[i])))
            return static_cast<int>(i);
    }
    if (ends_.size() == kMostEnds) return kElsewhere;
    ends_.push_back(outcome.x);
    return static_cast<int>(ends_.size()) - 1;
}

bool BasinMap::refine(const StopCheck& stop) {
    if (stride_ == 0) return false;
    const int row = nextRow_;
    const bool partlyDone = stride_ < kCoarsestStride && row % (2 * stride_) == 0;
    std::vector<int> starts;
    for (int column = partlyDone ? stride_ : 0; column < columns_; column += (partlyDone ? 2 : 1) * stride_)
        starts.push_back(column);
    std::vector<Outcome> outcomes(starts.size());
    const StopCheck shared = sharedAmongThreads(stop);
    parallelFor(starts.size(), [&](std::size_t i) {
        outcomes[i] = solve(problem_, frame_.fromPlane(centreOf(starts[i], row)), settings_,
                            {nullptr, shared, 0.5, noProofYet()});
    });
    for (std::size_t i = 0; i < starts.size(); ++i) {
        const Cell cell{endAt(outcomes[i]), static_cast<int>(outcomes[i].iterations)};
        for (int y = row; y < std::min(row + stride_, rows_); ++y) {
            for (int x = starts[i]; x < std::min(starts[i] + stride_, columns_); ++x)
                cells_[static_cast<std::size_t>(y) * columns_ + x] = cell;
        }
    }
    nextRow_ += stride_;
    if (nextRow_ < rows_) return true;
    nextRow_ = 0;
    stride_ /= 2;
    return stride_ > 0;
}

Figure BasinMap::letters() const {
    Figure figure;
    for (int end = 0; end < std::ssize(ends_); ++end) {
        const std::string letter(1, static_cast<char>('A' + end));
        const Ink ink{Hue::Rival, end};
        if (!frame_.isGraph()) {
            figure.markers.push_back({frame_.toPlane(ends_[end]), Symbol::Diamond, 8, ink});
            figure.addLabel(strong(letter, ink), figure.markers.back().at, {-1, 1}, 14);
        }
        Label inside{
            {{{"to " + (frame_.isGraph() ? formatNumber(frame_.toPlane(ends_[end]).x) : letter), ink}}},
            {},
            Placing::OnLine,
            14};
        for (int row = rows_ > 1 ? 8 : 0; row < rows_; row += 16) {
            for (int column = 8; column + 6 < columns_; column += 16) {
                if (at(column - 6, row).end == end && at(column, row).end == end &&
                    at(column + 6, row).end == end)
                    inside.anchors.push_back({centreOf(column, row), {1, 0}});
            }
        }
        std::rotate(inside.anchors.begin(), inside.anchors.begin() + std::ssize(inside.anchors) / 2,
                    inside.anchors.end());
        figure.labels.push_back(std::move(inside));
    }
    return figure;
}

}  // namespace kktlab
