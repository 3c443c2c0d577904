#pragma once

#include "core/picture/geometry/bracket.h"
#include "core/picture/geometry/field.h"

namespace kktlab {

/// A horizontal (axis 0) or vertical line through a field.
struct FieldLine {
    Field* field;
    int axis;
    double across;

    double operator()(double along) const { return field->value(pointOn(axis, along, across)); }
    Quartet operator()(const Quartet& along) const {
        return axis == 0 ? field->values(along, Quartet::Constant(across))
                         : field->values(Quartet::Constant(across), along);
    }
    Sample sample(double along) const { return {along, (*this)(along)}; }
    double resolution() const { return field->resolution(axis); }

    Box box(Range along) const {
        return axis == 0 ? Box{along, Range{across, across}} : Box{Range{across, across}, along};
    }

    /// Narrows `along` to the first pole or jump in it.
    Range findSingularity(Range along) const;

    /// The lowest (`direction` −1) or highest (+1) value between two close samples, or any beyond `enough`.
    /// A spike that does not reach `notable` may be missed.
    Sample findTurn(Sample a, Sample b, double direction, double notable, double enough) const;
};

}  // namespace kktlab
