#pragma once

#include <QTimer>
#include <set>

#include "core/study/study.h"
#include "ui/document/document.h"
#include "ui/jobs/worker.h"

namespace kktlab {

/// A fault in the text, in the units of a QString.
struct TextProblem {
    qsizetype begin = 0;
    qsizetype end = 0;
    SourcePosition position;
    QString message;
    std::optional<Fix> fix{};  ///< In bytes of the same text.
};

/// Reads and solves the document in the background whenever it changes. What a run finds arrives first, and
/// the same study with its proofs after it.
class StudyRunner : public QObject {
    Q_OBJECT

public:
    StudyRunner(Document& document, JobFailures& failures);

    /// Of the last text without an error. Both are null until there has been one.
    const std::shared_ptr<const StudyInput>& input() const { return input_; }
    const std::shared_ptr<const Study>& study() const { return study_; }

    const QString& readText() const { return readText_; }
    Edit lastEdit() const { return lastEdit_; }

    /// Whether they are of the text as it is now.
    bool isCurrent() const { return readText_ == document_.text(); }
    /// Whether a slider or a drag has changed the text since. Showing their values would then undo that.
    bool lagsBehindControls() const { return lastEdit_ != Edit::Typing && !isCurrent(); }

    /// Whether a slider or a drag made the study, and the hand has not rested since.
    bool midDrag() const { return lastEdit_ == Edit::Control && study_ && !study_->proofsTried; }

    const std::optional<TextProblem>& error() const { return error_; }
    const std::vector<TextProblem>& notices() const { return notices_; }

    /// Whether a run or the proof behind it is under way.
    bool busy() const { return solving() || proofTimer_.isActive() || prover_.busy(); }
    /// The same without the proof, which no frame waits for.
    bool solving() const { return worker_.busy(); }
    /// While the run's end is shown, a drag needs no sub-steps.
    void setShownAtEnd(bool atEnd) { atEnd_ = atEnd; }
    /// Whether a run has been for long enough to say so.
    bool slow() const { return worker_.busy() && !slowTimer_.isActive(); }
    void cancel() { *cancelled_ = true; }

    /// Sampling each line search takes most of a run's time, so it waits until someone looks.
    void setInspected(const QObject* viewer, bool inspected);

    /// How a study differs from the one before. Each case includes those above it.
    enum class Change : std::uint8_t { None, Run, Method, Document };

signals:
    void arrived(kktlab::StudyRunner::Change change);
    void diagnosticsChanged();
    void slowChanged(bool slow);

private:
    void restudy(Edit kind);
    void prove();
    void setDiagnostics(std::optional<TextProblem> error, std::vector<TextProblem> notices);
    void adopt(const QString& text, std::shared_ptr<const StudyInput> input,
               std::shared_ptr<const Study> study);
    Change changeTo(const Study& study) const;

    Document& document_;
    Edit lastEdit_ = Edit::Replace;
    QString readText_;
    std::shared_ptr<const StudyInput> input_;
    std::shared_ptr<const Study> study_;
    /// During a drag, the next job frees the last run, which would take a good part of a frame here.
    std::shared_ptr<const Study> retired_;
    std::optional<TextProblem> error_;
    std::vector<TextProblem> notices_;
    std::shared_ptr<std::atomic<bool>> cancelled_ = std::make_shared<std::atomic<bool>>();
    bool replaced_ = false;
    std::set<const QObject*> inspectors_;
    QTimer slowTimer_;
    QTimer proofTimer_;
    bool atEnd_ = true;
    Worker worker_;
    Worker prover_;
};

}  // namespace kktlab
