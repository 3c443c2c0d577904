#pragma once

#include <QMessageBox>
#include <functional>

namespace kktlab {

/// The text is shown as it is, never as markup.
QMessageBox::StandardButton ask(QWidget* parent, const QString& text, QMessageBox::StandardButtons buttons,
                                QMessageBox::StandardButton usual);

/// Tells the user of any error that the action throws. Returns whether there was none.
bool reportingFailure(QWidget* parent, const std::function<void()>& action);

/// Suggests the name of `beside` with this suffix. Empty if the user cancels.
QString askWhereToSave(QWidget* parent, const QString& title, const QString& beside, const QString& suffix);

}  // namespace kktlab
