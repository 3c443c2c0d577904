#pragma once

#include <QWidget>

#include "ui/jobs/session.h"

class QComboBox;
class QVBoxLayout;

namespace kktlab {

class OptionControl;

/// The list of methods, and a control for each option of the chosen one.
class MethodPanel : public QWidget {
    Q_OBJECT

public:
    explicit MethodPanel(Session& session, QWidget* parent = nullptr);

private:
    void showMethod();
    void rebuild(const Method& method, Reformulation reformulation);
    QWidget* makeGroup(const Method& method, OptionGroup group);
    QWidget* makeWeightControl(Reformulation reformulation);
    void showWeight();

    Session& session_;
    QComboBox* list_;
    QVBoxLayout* optionColumn_;
    std::vector<std::optional<std::string>> obstacles_;  ///< As the list has them.
    const Method* shown_ = nullptr;
    Reformulation shownReformulation_ = Reformulation::None;
    std::vector<OptionControl*> options_;
    OptionControl* weight_ = nullptr;
};

}  // namespace kktlab
