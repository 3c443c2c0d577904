#pragma once

#include <QWidget>

#include "core/run/option.h"

class QComboBox;
class QLineEdit;
class QSlider;

namespace kktlab {

class RichLabel;

/// A labelled slider with typed entry, or a list for an option that is a choice.
class OptionControl : public QWidget {
    Q_OBJECT

public:
    explicit OptionControl(OptionSpec option, QWidget* parent = nullptr);

    const OptionSpec& option() const { return option_; }
    double value() const { return value_; }

    /// Emits nothing, and leaves the control alone while the user holds it.
    void setValue(double value);

signals:
    void edited(double value);
    void released();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QWidget* makeEntry();
    QWidget* makeSlider();
    QWidget* makeChoices();
    void showValue();
    void acceptTyped();
    void edit(double value);

    OptionSpec option_;
    double value_;
    QLineEdit* entry_ = nullptr;
    QSlider* slider_ = nullptr;
    QComboBox* choices_ = nullptr;
    RichLabel* complaint_;
};

}  // namespace kktlab
