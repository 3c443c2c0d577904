#pragma once

#include <QPointer>
#include <QWidget>
#include <map>

#include "ui/jobs/session.h"
#include "ui/widgets/option_control.h"

class QMenu;

namespace kktlab {

/// Large copies of the chosen sliders, for a presentation.
class SliderStrip : public QWidget {
    Q_OBJECT

public:
    /// `panel` holds the originals.
    SliderStrip(Session& session, QWidget& panel);

    /// A switch for each slider that can be shown.
    void fillMenu(QMenu& menu);

protected:
    void showEvent(QShowEvent* /*event*/) override { follow(); }

private:
    QList<OptionControl*> sliders() const;
    bool isChosen(const OptionSpec& option) const;
    void follow();

    QWidget& panel_;
    std::map<std::string, bool> chosen_;  ///< By name, where the user has said.
    QList<QPointer<OptionControl>> originals_;
    QList<OptionControl*> copies_;
};

}  // namespace kktlab
