#pragma once

#include <QWidget>

#include "ui/jobs/session.h"
#include "ui/typeset/typeset_box.h"

namespace kktlab {

std::vector<TypesetBox> typesetPseudocode(const Method& method);

/// The line of pseudocode that an event belongs to, counted from 0.
std::optional<std::size_t> lineOf(const Method& method, const Event& event);

/// The method's pseudocode, with the current line marked.
class AlgorithmView : public QWidget {
    Q_OBJECT

public:
    explicit AlgorithmView(Session& session, QWidget* parent = nullptr);

    /// Counted from 0; none before the first and after a failure.
    std::optional<std::size_t> currentLine() const;
    QRect lineArea(std::size_t line) const;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    void showMethod();

    Session& session_;
    const Method* method_ = nullptr;
    std::vector<TypesetBox> lines_;
    std::optional<std::size_t> marked_;
};

/// The view under its title.
QWidget* algorithmSection(Session& session);

}  // namespace kktlab
