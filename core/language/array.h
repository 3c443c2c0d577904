#pragma once

#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/model/expression/graph.h"
#include "core/model/linalg/constraint_matrix.h"

namespace kktlab {

/// Values that do not fit their operation. The compiler adds the place in the text.
class ValueError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The value of an expression: a scalar, a vector or a matrix, of plain numbers or of a graph's nodes.
/// Immutable and cheap to copy.
class Array {
public:
    Array(ConstraintMatrix numbers)
        : rows_(numbers.rows()), columns_(numbers.cols()), numbers_(std::move(numbers)) {}
    /// The nodes go row by row.
    Array(Index rows, Index columns, std::vector<NodeId> nodes)
        : rows_(rows),
          columns_(columns),
          nodes_(std::make_shared<const std::vector<NodeId>>(std::move(nodes))) {}
    static Array number(double value) { return ConstraintMatrix(Matrix::Constant(1, 1, value)); }
    static Array node(NodeId id) { return {1, 1, {id}}; }

    Index rows() const { return rows_; }
    Index cols() const { return columns_; }
    Index size() const { return rows_ * columns_; }
    bool isScalar() const { return size() == 1; }
    bool isVector() const { return rows_ == 1 || columns_ == 1; }
    bool hasShapeOf(const Array& other) const { return rows_ == other.rows_ && columns_ == other.columns_; }
    /// "a 3 × 1 vector"
    std::string shape() const;

    /// Null if it holds nodes.
    const ConstraintMatrix* numbers() const { return numbers_ ? &*numbers_ : nullptr; }
    /// Entries count row by row. A scalar has the same one at every place.
    double numberAt(Index place) const;
    NodeId nodeAt(Index place, Graph& graph) const;

private:
    Index rows_;
    Index columns_;
    std::optional<ConstraintMatrix> numbers_;
    std::shared_ptr<const std::vector<NodeId>> nodes_;
};

/// Arithmetic on arrays. It keeps an account of the entries made, which bounds its time and memory.
/// Throws ValueError, or std::length_error past the limit.
class ArrayAlgebra {
public:
    explicit ArrayAlgebra(Graph& graph) : graph_(graph) {}
    Graph& graph() const { return graph_; }

    Array generate(Index rows, Index columns, const std::function<double(Index)>& numberAt);
    Array build(Index rows, Index columns, const std::function<NodeId(Index)>& nodeAt);
    /// Entry i of the result is entry placeOf(i) of `source`.
    Array gather(const Array& source, Index rows, Index columns, const std::function<Index(Index)>& placeOf);
    Array transpose(const Array& a);
    /// Rows of blocks, as between square brackets.
    Array concatenate(const std::vector<std::vector<Array>>& blocks);

    // Element by element. A scalar goes with any shape.
    Array add(const std::vector<std::pair<Array, double>>& weighted);
    Array scale(const Array& a, double factor);
    Array unary(Op op, const Array& a);
    Array binary(Op op, const Array& a, const Array& b);

    Array multiply(const Array& a, const Array& b);
    Array total(const Array& a);

private:
    void spend(double entries);
    Array multiplyByNumbers(const ConstraintMatrix& a, const Array& b);

    Graph& graph_;
    double spent_ = 0;
};

/// Whichever is not a scalar. Throws unless the two go together element by element.
const Array& commonShape(const Array& a, const Array& b);

}  // namespace kktlab
