#pragma once

#include <QLockFile>
#include <QTimer>
#include <memory>
#include <optional>

#include "ui/document/document.h"

namespace kktlab {

/// Keeps a copy of unsaved work on disk for as long as this object lives, so that a copy which outlives its
/// process marks a crash.
class Recovery : public QObject {
    Q_OBJECT

public:
    struct Lost {
        QString text;
        QString path;  ///< Of the file that it was an edit of, if any.
        QString copy;
    };

    Recovery(Document& document, QString folder, QObject* parent = nullptr);
    ~Recovery() override;

    /// The newest copy whose process is gone.
    std::optional<Lost> findLost() const;
    /// Call it once the text is back in the document, or has been given up.
    void dismiss(const Lost& lost);

private:
    void store();

    Document& document_;
    QString folder_;
    QString copy_;
    QLockFile lock_;
    QTimer timer_;
};

}  // namespace kktlab
