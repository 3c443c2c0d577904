#pragma once

#include <QTimer>
#include <QWidget>

#include "core/solve/run/option.h"

class QComboBox;
class QLineEdit;
class QSlider;
class QToolButton;

namespace kktlab {

class RichLabel;

/// A labelled slider with typed entry, which can move by itself, or a list for an option that is a choice.
class OptionControl : public QWidget {
    Q_OBJECT

public:
    enum class Look : bool { Panel, Presenting };

    explicit OptionControl(OptionSpec option, Look look = Look::Panel, double magnification = 1);

    const OptionSpec& option() const { return option_; }
    double value() const { return value_; }

    /// Emits nothing, and leaves the control alone while the user holds it.
    void setValue(double value);

signals:
    void edited(double value);
    void released();

protected:
    bool event(QEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QWidget* makeEntry(double magnification);
    QWidget* makeSlider();
    QWidget* makeChoices();
    QWidget* makeAnimator();
    void animate();
    void showAnimator();
    void showValue();
    void acceptTyped();
    void edit(double value);

    OptionSpec option_;
    Look look_;
    double value_;
    QLineEdit* entry_ = nullptr;
    QSlider* slider_ = nullptr;
    QComboBox* choices_ = nullptr;
    RichLabel* complaint_;
    QToolButton* animator_ = nullptr;
    QTimer animation_;
    int heading_ = 1;  ///< Which way the animation goes.
};

}  // namespace kktlab
