#pragma once

#include <QString>
#include <vector>

namespace kktlab {

struct Example {
    QString id;
    QString chapter;
    QString title;
    QString note;  ///< The first one: what to watch.
    QString text;
};

/// In the order of a course. The resource `index.txt` lists them under "# Chapter" lines.
const std::vector<Example>& examples();

const Example* findExample(const QString& id);

/// The one that a new user sees first, which the index marks with a star.
const Example& openingExample();

}  // namespace kktlab
