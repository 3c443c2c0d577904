#include "core/language/array.h"

#include <Eigen/SparseCore>
#include <algorithm>

#include "core/model/base/fraction.h"
#include "core/model/base/parallel.h"

namespace kktlab {
namespace {

ConstraintMatrix sparseImage(const ConstraintMatrix& a, bool transposed, double factor) {
    std::vector<MatrixEntry> entries;
    a.forEachEntry([&](const MatrixEntry& entry) {
        entries.push_back({transposed ? entry.column : entry.row, transposed ? entry.row : entry.column,
                           factor * entry.value});
    });
    return {transposed ? a.cols() : a.rows(), transposed ? a.rows() : a.cols(), entries,
            ConstraintMatrix::Storage::Sparse};
}

bool isSparse(const Array& a) {
    return a.numbers() != nullptr && a.numbers()->sparse() != nullptr;
}

double storedEntries(const ConstraintMatrix& a) {
    return static_cast<double>(a.sparse() != nullptr ? a.sparse()->nonZeros() : a.rows() * a.cols());
}

}  // namespace

std::string Array::shape() const {
    if (isScalar()) return "a scalar";
    return "a " + std::to_string(rows_) + " × " + std::to_string(columns_) +
           (isVector() ? " vector" : " matrix");
}

double Array::numberAt(Index place) const {
    const Index row = isScalar() ? 0 : place / columns_;
    const Index column = place % columns_;
    return numbers_->dense() != nullptr ? (*numbers_->dense())(row, column)
                                        : numbers_->sparse()->coeff(row, column);
}

NodeId Array::nodeAt(Index place, Graph& graph) const {
    return numbers_ ? graph.constant(numberAt(place)) : (*nodes_)[isScalar() ? 0 : place];
}

const Array& commonShape(const Array& a, const Array& b) {
    if (a.isScalar()) return b;
    if (b.isScalar() || a.hasShapeOf(b)) return a;
    const bool turned = a.rows() == b.cols() && a.cols() == b.rows();
    throw ValueError("The shapes do not match: " + a.shape() + " and " + b.shape() + "." +
                     (turned ? " Transpose one of them with '." : ""));
}

void ArrayAlgebra::spend(double entries) {
    giveWay();
    spent_ += entries;
    if (spent_ > kMostStoredEntries)
        throw std::length_error("The problem needs more than 50 million stored matrix entries.");
}

Array ArrayAlgebra::generate(Index rows, Index columns, const std::function<double(Index)>& numberAt) {
    spend(static_cast<double>(rows) * static_cast<double>(columns));
    Matrix numbers(rows, columns);
    for (Index place = 0; place < numbers.size(); ++place) {
        const double value = numberAt(place);
        if (!std::isfinite(value))
            throw ValueError(std::isnan(value) ? "This has no real value." : "This is infinite.");
        numbers(place / columns, place % columns) = value;
    }
    return ConstraintMatrix(std::move(numbers));
}

Array ArrayAlgebra::build(Index rows, Index columns, const std::function<NodeId(Index)>& nodeAt) {
    // An entry takes a node of its own and at least one term or operand.
    graph_.requireRoom(2 * static_cast<double>(rows) * static_cast<double>(columns));
    spend(static_cast<double>(rows) * static_cast<double>(columns));
    std::vector<NodeId> nodes(rows * columns);
    for (Index place = 0; place < rows * columns; ++place) nodes[place] = nodeAt(place);
    if (!std::ranges::all_of(nodes, [&](NodeId id) { return graph_[id].op == Op::Constant; }))
        return {rows, columns, std::move(nodes)};
    return generate(rows, columns, [&](Index place) { return graph_[nodes[place]].constant; });
}

Array ArrayAlgebra::gather(const Array& source, Index rows, Index columns,
                           const std::function<Index(Index)>& placeOf) {
    if (source.numbers() != nullptr)
        return generate(rows, columns, [&](Index i) { return source.numberAt(placeOf(i)); });
    return build(rows, columns, [&](Index i) { return source.nodeAt(placeOf(i), graph_); });
}

Array ArrayAlgebra::transpose(const Array& a) {
    if (!isSparse(a))
        return gather(a, a.cols(), a.rows(), [&](Index i) { return i % a.rows() * a.cols() + i / a.rows(); });
    spend(storedEntries(*a.numbers()));
    return sparseImage(*a.numbers(), true, 1);
}

Array ArrayAlgebra::concatenate(const std::vector<std::vector<Array>>& blocks) {
    Index rows = 0;
    Index columns = 0;
    bool numeric = true;
    for (const auto& line : blocks) {
        Index width = 0;
        for (const Array& block : line) {
            if (block.rows() != line[0].rows())
                throw ValueError("These cannot stand side by side: " + line[0].shape() + " and " +
                                 block.shape() + ".");
            width += block.cols();
            numeric = numeric && block.numbers() != nullptr;
        }
        if (rows > 0 && width != columns) {
            throw ValueError("Row " + std::to_string(rows + 1) + " has " + counted(width, "column") +
                             ", but row 1 has " + std::to_string(columns) + ".");
        }
        columns = width;
        rows += line[0].rows();
    }
    // The entries are asked for in order.
    auto line = blocks.begin();
    auto block = line->begin();
    Index row = 0;
    Index column = 0;
    const auto next = [&]() -> std::pair<const Array*, Index> {
        if (column == block->cols()) {
            column = 0;
            ++block;
        }
        if (block == line->end()) {
            if (++row == line->front().rows()) {
                row = 0;
                ++line;
            }
            block = line->begin();
        }
        return {&*block, row * block->cols() + column++};
    };
    if (numeric)
        return generate(rows, columns, [&](Index) {
            const auto [source, place] = next();
            return source->numberAt(place);
        });
    return build(rows, columns, [&](Index) {
        const auto [source, place] = next();
        return source->nodeAt(place, graph_);
    });
}

Array ArrayAlgebra::add(const std::vector<std::pair<Array, double>>& weighted) {
    const Array* shape = &weighted[0].first;
    for (const auto& part : weighted) shape = &commonShape(*shape, part.first);
    spend(static_cast<double>(shape->size()) * static_cast<double>(weighted.size() - 1) / 4);
    const auto offsetAt = [&](Index place) {
        double offset = 0;
        for (const auto& [part, weight] : weighted)
            offset = typedSum(offset, part.numbers() != nullptr ? weight * part.numberAt(place) : 0);
        return offset;
    };
    if (std::ranges::all_of(weighted, [](const auto& part) { return part.first.numbers() != nullptr; }))
        return generate(shape->rows(), shape->cols(), offsetAt);
    return build(shape->rows(), shape->cols(), [&](Index place) {
        std::vector<Term> terms;
        for (const auto& [part, weight] : weighted) {
            if (part.numbers() == nullptr) terms.push_back({part.nodeAt(place, graph_), weight});
        }
        return graph_.sum(std::move(terms), offsetAt(place));
    });
}

Array ArrayAlgebra::scale(const Array& a, double factor) {
    if (factor == 1) return a;
    if (!isSparse(a)) return add({{a, factor}});
    spend(storedEntries(*a.numbers()));
    return sparseImage(*a.numbers(), false, factor);
}

Array ArrayAlgebra::unary(Op op, const Array& a) {
    if (a.numbers() != nullptr)
        return generate(a.rows(), a.cols(), [&](Index i) { return apply(op, a.numberAt(i), 0); });
    return build(a.rows(), a.cols(), [&](Index i) { return graph_.unary(op, a.nodeAt(i, graph_)); });
}

Array ArrayAlgebra::binary(Op op, const Array& a, const Array& b) {
    const Array& shape = commonShape(a, b);
    for (Index i = 0; op == Op::Divide && b.numbers() != nullptr && i < b.size(); ++i) {
        if (b.numberAt(i) == 0) throw ValueError("This divides by zero.");
    }
    if (op == Op::Multiply && a.isScalar() && a.numbers() != nullptr) return scale(b, a.numberAt(0));
    if (op == Op::Multiply && b.isScalar() && b.numbers() != nullptr) return scale(a, b.numberAt(0));
    if (a.numbers() != nullptr && b.numbers() != nullptr) {
        return generate(shape.rows(), shape.cols(),
                        [&](Index i) { return apply(op, a.numberAt(i), b.numberAt(i)); });
    }
    return build(shape.rows(), shape.cols(), [&](Index i) {
        const NodeId left = a.nodeAt(i, graph_);
        return graph_.binary(op, left, b.nodeAt(i, graph_));
    });
}

Array ArrayAlgebra::multiplyByNumbers(const ConstraintMatrix& a, const Array& b) {
    const double products = storedEntries(a) * static_cast<double>(b.cols());
    if (b.numbers() != nullptr) {
        spend(products / 200 + static_cast<double>(b.size()));
        spend(static_cast<double>(a.rows()) * static_cast<double>(b.cols()));
        const Matrix right = b.numbers()->toMatrix();
        Matrix result = a.dense() != nullptr ? Matrix(*a.dense() * right) : Matrix(*a.sparse() * right);
        if (!result.allFinite()) throw ValueError("This is infinite.");
        return ConstraintMatrix(std::move(result));
    }
    graph_.requireRoom(products);
    spend(products / 4);
    return build(a.rows(), b.cols(), [&](Index place) {
        const Index row = place / b.cols();
        std::vector<Term> terms;
        const auto addTerm = [&](Index k, double weight) {
            if (weight != 0) terms.push_back({b.nodeAt(k * b.cols() + place % b.cols(), graph_), weight});
        };
        if (a.sparse() != nullptr) {
            for (SparseMatrix::InnerIterator entry(*a.sparse(), row); entry; ++entry)
                addTerm(entry.col(), entry.value());
        } else {
            for (Index k = 0; k < a.cols(); ++k) addTerm(k, (*a.dense())(row, k));
        }
        return graph_.sum(std::move(terms));
    });
}

Array ArrayAlgebra::multiply(const Array& a, const Array& b) {
    if (a.isScalar() || b.isScalar()) return binary(Op::Multiply, a, b);
    if (a.cols() != b.rows()) {
        const char* advice =
            a.hasShapeOf(b) ? " To go element by element, write .* instead; for an inner product, dot(a, b)."
                            : "";
        throw ValueError("The shapes do not match: " + a.shape() + " times " + b.shape() +
                         " needs as many columns on the left as rows on the right." + advice);
    }
    if (a.numbers() != nullptr) return multiplyByNumbers(*a.numbers(), b);
    if (b.numbers() != nullptr) return transpose(multiply(transpose(b), transpose(a)));
    graph_.requireRoom(2 * static_cast<double>(a.size()) * static_cast<double>(b.cols()));
    spend(static_cast<double>(a.size() * b.cols()));
    return build(a.rows(), b.cols(), [&](Index place) {
        std::vector<Term> terms;
        for (Index k = 0; k < a.cols(); ++k) {
            terms.push_back({graph_.binary(Op::Multiply, a.nodeAt(place / b.cols() * a.cols() + k, graph_),
                                           b.nodeAt(k * b.cols() + place % b.cols(), graph_)),
                             1});
        }
        return graph_.sum(std::move(terms));
    });
}

Array ArrayAlgebra::total(const Array& a) {
    spend(static_cast<double>(a.size()) / 4);
    if (a.numbers() != nullptr)
        return generate(1, 1, [&](Index) { return (*a.numbers() * Vector::Ones(a.cols())).sum(); });
    std::vector<Term> terms(a.size());
    for (Index i = 0; i < a.size(); ++i) terms[i] = {a.nodeAt(i, graph_), 1};
    return build(1, 1, [&](Index) { return graph_.sum(std::move(terms)); });
}

}  // namespace kktlab
