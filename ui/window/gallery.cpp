#include "ui/window/gallery.h"

#include <QGridLayout>
#include <QKeyEvent>
#include <QScrollArea>

#include "core/picture/scene/colour_bar.h"
#include "core/picture/scene/run_figure.h"
#include "core/picture/space/space_figure.h"
#include "core/study/study.h"
#include "ui/plot/figure_painter.h"
#include "ui/plot/problem_painter.h"
#include "ui/plot/solid_painter.h"
#include "ui/style/theme.h"
#include "ui/widgets/layout.h"
#include "ui/widgets/rich_label.h"

namespace kktlab {
namespace {

constexpr QSize kThumbnail(208, 116);
constexpr int kGalleryColumns = 5;

const std::vector<Example>& shelved() {
    static const std::vector<Example> kAll = [] {
        std::vector<Example> all = lessons();
        all.insert(all.end(), examples().begin(), examples().end());
        return all;
    }();
    return kAll;
}

/// Drawn large and then scaled down, since its margins are set in pixels.
QImage thumbnailOfChart(const StudyInput& input, const Study& study, const StopCheck& stop) {
    const QSize size = 4 * kThumbnail;
    Viewport view{{0, 1.0 * size.width()}, {0, 1.0 * size.height()}, size.width(), size.height()};
    QImage image(size, QImage::Format_RGB32);
    image.fill(colorOf(Surface::Paper));
    QPainter painter(&image);
    if (isSpatial(input.pictureChoice.picture)) {
        const Solid solid = solidOf(input, study, {}, stop);
        Camera camera = input.pictureChoice.camera.value_or(solid.camera);
        camera.zoom *= 1.3;
        const Perspective perspective(solid, camera, view);
        SolidPainter solidPainter;
        solidPainter.aim(solid, perspective, view, 1);
        solidPainter.paint(painter);
        SpaceSketch sketch(solid, perspective, solidPainter.relief());
        const Moment moment =
            sketch.inSpace(study.momentAt(*study.section, view, study.run.events.size() - 1));
        paintShapes(painter, sketch.drawRun(moment, study.path, study.run.iterates.back().state.x, {}), view);
    } else {
        const Chart chart = diagramOf(study, study.run.iterates.back().state, view);
        paintShapes(painter, chart.figure, {chart.x.range, chart.y.range, view.width, view.height});
    }
    painter.end();
    return image.scaled(2 * kThumbnail, Qt::IgnoreAspectRatio, Qt::SmoothTransformation);
}

/// At twice the size, so that it is sharp on any screen and its lines come out thin.
QImage thumbnailOf(const Example& example, const StopCheck& stop) {
    const std::string text = example.text.toStdString();
    const std::vector<Scene> scenes = isLesson(text) ? readLesson(text).scenes : std::vector<Scene>();
    const StudyInput input(scenes.empty() ? text : scenes[scenes.size() - 3].text);
    const auto study = makeStudy(input, {.cancelled = stop, .rigour = Rigour::Estimate});
    const Section& section = *study->section;
    if (!isPlanar(input.pictureChoice.picture)) return thumbnailOfChart(input, *study, stop);
    const Viewport view = fillPixels(homeExtent(input, *study), 2 * kThumbnail.width(),
                                     2 * kThumbnail.height(), section.frame().isGraph());
    const ProblemPlot plot = makeProblemPlot(section, view, {}, {}, stop);
    QImage image = ProblemImage(plot, 1).finished();
    QPainter painter(&image);
    paintShapes(painter,
                drawRun(study->momentAt(section, view, study->run.events.size() - 1), study->path, {},
                        {.gradients = false, .tangents = false}),
                view);
    painter.end();
    return image;
}

}  // namespace

Gallery::Gallery(JobFailures& failures, QWidget* parent)
    : QDialog(parent), note_(new RichLabel(14)), worker_(failures, "Drawing the examples") {
    setWindowTitle("Lessons and examples");
    auto* shelf = new QWidget;
    auto* grid = new QGridLayout(shelf);
    grid->setVerticalSpacing(3);
    // Short chapters share a row.
    int row = 0;
    int column = 0;
    for (auto first = shelved().begin(); first != shelved().end();) {
        const auto end = std::find_if(first, shelved().end(),
                                      [&](const Example& each) { return each.chapter != first->chapter; });
        const int count = static_cast<int>(end - first);
        if (column > 0 && column + count > kGalleryColumns) {
            row += 2;
            column = 0;
        }
        grid->addWidget(heading(first->chapter), row, column, 1, std::min(count, kGalleryColumns));
        for (; first != end; ++first) {
            if (column == kGalleryColumns) {
                row += 2;
                column = 0;
            }
            grid->addWidget(makeCard(*first), row + 1, column++);
        }
    }
    note_->setFixedHeight(48);

    QVBoxLayout* whole = columnIn(this, 4);
    whole->addWidget(scrolling(shelf), 1);
    auto* foot = new QHBoxLayout;
    foot->setContentsMargins(12, 6, 12, 0);
    foot->addWidget(note_);
    whole->addLayout(foot);
    resize(shelf->sizeHint().width() + 24, 660);
    renderThumbnails();
}

QToolButton* Gallery::makeCard(const Example& example) {
    auto* button = new QToolButton;
    button->setObjectName(example.id);
    button->setAccessibleName(example.title);
    button->setProperty("role", "example");
    button->setFont(wordsFont(12));
    button->setText(button->fontMetrics().elidedText(example.title, Qt::ElideRight, kThumbnail.width()));
    button->setToolButtonStyle(Qt::ToolButtonTextUnderIcon);
    QPixmap blank(kThumbnail);
    blank.fill(colorOf(Surface::Panel));
    button->setIcon(blank);
    button->setIconSize(kThumbnail);
    button->setFixedWidth(kThumbnail.width() + 16);
    button->installEventFilter(this);
    connect(button, &QToolButton::clicked, this, [this, &example] {
        accept();
        emit chosen(example.text);
    });
    cards_.push_back(button);
    return button;
}

void Gallery::renderThumbnails() {
    worker_.submit([this](const Job& job) {
        for (std::size_t i = 0; i < shelved().size() && !job.stop(); ++i) {
            job.deliver([this, i, image = thumbnailOf(shelved()[i], job.stop)] {
                cards_[i]->setIcon(QPixmap::fromImage(image));
            });
        }
    });
}

bool Gallery::eventFilter(QObject* watched, QEvent* event) {
    const Example* example = findExample(watched->objectName());
    if (example != nullptr && (event->type() == QEvent::Enter || event->type() == QEvent::FocusIn)) {
        note_->setContent(RichText{} << strong(example->title.toStdString() + ". ")
                                     << example->note.toStdString());
    }
    const auto* key = event->type() == QEvent::KeyPress ? dynamic_cast<QKeyEvent*>(event) : nullptr;
    if (example != nullptr && key != nullptr &&
        (key->key() == Qt::Key_Return || key->key() == Qt::Key_Enter)) {
        dynamic_cast<QToolButton&>(*watched).click();
        return true;
    }
    return QDialog::eventFilter(watched, event);
}

}  // namespace kktlab
