#include "ui/panels/slider_strip.h"

#include <QMenu>

#include "ui/widgets/layout.h"
#include "ui/widgets/toolbar.h"

namespace kktlab {

SliderStrip::SliderStrip(Session& session, QWidget& panel) : panel_(panel) {
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(24, 0, 24, 12);
    row->setSpacing(36);
    // Queued, so that the originals have been brought up to date.
    connect(&session, &Session::momentChanged, this, &SliderStrip::follow, Qt::QueuedConnection);
}

QList<OptionControl*> SliderStrip::sliders() const {
    QList<OptionControl*> all = panel_.findChildren<OptionControl*>();
    all.removeIf([&](const OptionControl* control) {
        return control->option().kind == OptionKind::Choice || control->option().group != OptionGroup::Main ||
               !control->isVisibleTo(&panel_);
    });
    return all;
}

/// At first the parameters, and the options that the methods are about.
bool SliderStrip::isChosen(const OptionSpec& option) const {
    if (const auto choice = chosen_.find(option.name); choice != chosen_.end()) return choice->second;
    return option.label.empty() || option.name == "mu" || option.name == "weight" || option.name == "step";
}

void SliderStrip::fillMenu(QMenu& menu) {
    menu.clear();
    for (const OptionControl* control : sliders()) {
        const OptionSpec& option = control->option();
        addSwitch(menu, QString::fromStdString(option.label + " " + option.symbol).trimmed(), {},
                  isChosen(option), [this, name = option.name](bool on) {
                      chosen_[name] = on;
                      follow();
                  });
    }
}

void SliderStrip::follow() {
    if (!isVisible()) return;
    QList<QPointer<OptionControl>> wanted;
    for (OptionControl* control : sliders()) {
        if (isChosen(control->option()) && wanted.size() < 5) wanted << control;
    }
    if (std::exchange(originals_, wanted) != wanted) {
        clear(*layout());
        copies_.clear();
        for (OptionControl* original : wanted) {
            auto* copy = new OptionControl(original->option(), OptionControl::Look::Presenting);
            connect(copy, &OptionControl::edited, original, &OptionControl::edited);
            connect(copy, &OptionControl::released, original, &OptionControl::released);
            layout()->addWidget(copy);
            copies_ << copy;
        }
    }
    for (qsizetype i = 0; i < copies_.size(); ++i) copies_[i]->setValue(originals_[i]->value());
}

}  // namespace kktlab
