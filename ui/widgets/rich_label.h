#pragma once

#include <QLabel>

#include "core/base/rich_text.h"

namespace kktlab {

/// The only way in which text becomes markup, so that whatever a user wrote stays text.
QString toHtml(const RichText& text, double size);

/// Text with *keywords* and $mathematics$ marked. Only for the program's own text.
RichText fromMarked(const std::string& marked);

/// A wrapping label for styled text.
class RichLabel : public QLabel {
public:
    explicit RichLabel(double size = 13, QWidget* parent = nullptr);

    void setContent(const RichText& text);

    /// Also hides the label while it has nothing to say.
    void showContent(const RichText& text);

    const QString& plain() const { return plain_; }

private:
    double size_;
    QString plain_;
};

}  // namespace kktlab
