#pragma once

#include <QTimer>

#include "core/picture/scene/problem_plot.h"
#include "ui/jobs/worker.h"
#include "ui/plot/problem_painter.h"
#include "ui/plot/sheet.h"

namespace kktlab {

/// Prepares the problem's plot off the GUI thread, and shows the last one until the next is ready.
class ProblemLayer : public QObject {
    Q_OBJECT

public:
    struct Request {
        std::shared_ptr<const Section> section;  ///< Of the study; made anew if the frame is another.
        Problem problem;
        Frame frame;
        Viewport view;
        PlottedFunction plotted;
        double ratio;
        std::vector<Point> focus;  ///< Only a hint: a change of it alone is no new request.
        bool dragged = false;      ///< Then the levels of an unchanged function stay, whatever the focus.
    };

    /// Where the curves' labels stand, and what the run's labels must avoid.
    struct Labelling {
        std::vector<PlacedLabel> labels;
        LabelSpace reserved;
    };

    struct Picture {
        Request request;
        std::shared_ptr<const Section> section;
        ProblemPlot problemPlot;
        std::shared_ptr<ProblemImage>
            image{};  ///< Refers to the plot, so a picture with one is never copied.
        bool complete = false;
        std::shared_ptr<const Labelling> labelling{};
        std::shared_ptr<const PackedImage> packed{};  ///< Of one that was made ahead, if there was room.
    };

    explicit ProblemLayer(JobFailures& failures);

    void request(Request request);
    /// For a pan: a wider view, which stays the same while `view` is well inside it. Its picture is then only
    /// shifted.
    Viewport roomAround(const Viewport& view) const;

    /// Makes the present picture for these functions too, so that a request for one is met at once.
    void prepare(const std::vector<PlottedFunction>& functions);
    /// Stops that, since a drag needs every core, and signals `rested` anew.
    void postponeRest();

    bool busy() const { return worker_.busy(); }
    /// Whether a better picture is on its way. The job that made one ends a moment after it arrives.
    bool awaitsPicture() const;

    /// Null until the first is ready.
    const Picture* picture() const { return picture_.get(); }

    /// Where the picture has changed since the last call.
    void addNews(Damage& damage);

    /// Moved and scaled if the view has changed since.
    void paint(QPainter& painter, const Viewport& view) const;

    /// The curves' labels keep their places, but give way to what `space` already holds.
    void addLabels(Sheet& sheet, LabelSpace& space) const;

    /// With the constraints' curves and names in it, for the run's labels to avoid.
    LabelSpace labelSpace(const Viewport& view) const;

signals:
    void ready();
    /// Nothing new has been asked for in a while.
    void rested();

private:
    void adopt(const std::shared_ptr<Picture>& picture);

    std::optional<Request> requested_;
    std::shared_ptr<const Picture> picture_;
    std::shared_ptr<const Picture> told_;                   ///< At the last call of `addNews`.
    std::vector<std::shared_ptr<const Picture>> prepared_;  ///< With packed images at most.
    QTimer rest_;
    Worker worker_;
    Worker preparer_;
};

}  // namespace kktlab
