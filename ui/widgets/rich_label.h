#pragma once

#include <QWidget>

#include "ui/typeset/paragraph.h"

namespace kktlab {

/// The only way in which text becomes markup, so that whatever a user wrote stays text.
QString toHtml(const RichText& text, double size);

/// Text with *keywords* and $mathematics$ marked. Only for the program's own text.
RichText fromMarked(const std::string& marked);

/// A wrapping label for styled text. Unlike a QLabel, it disturbs the layout only when its height changes.
class RichLabel : public QWidget {
    Q_OBJECT

public:
    explicit RichLabel(double size = 13, QWidget* parent = nullptr);

    void setTextSize(double size);
    /// While set, shorter text does not make it shrink, so that what lies below holds still.
    void keepHeight(bool kept) { setMinimumHeight(kept ? height() : 0); }
    /// For a fixed height: the text is centred in it, and set smaller where it would be cut off.
    void fitToHeight() { fitted_ = true; }
    QSize sizeHint() const override { return {40, height_}; }
    QSize minimumSizeHint() const override { return sizeHint(); }

    void setContent(const RichText& text);

    /// Also hides the label while it has nothing to say.
    void showContent(const RichText& text);

    const QString& plain() const { return plain_; }

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void breakLines();

    double size_;
    bool fitted_ = false;
    int height_ = 0;
    RichText content_;
    Paragraph paragraph_;
    QString plain_;
};

}  // namespace kktlab
