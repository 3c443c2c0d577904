#pragma once

#include <cmath>
#include <cstdint>

#include "core/model/base/numbers.h"

namespace kktlab {

enum class Op : std::uint8_t {
    Constant,
    Variable,
    Parameter,
    Sum,     ///< A constant plus any number of weighted terms.
    LogDet,  ///< Of a symmetric matrix. The terms are its upper triangle by rows, and the constant its order.
    Multiply,
    Divide,
    Power,
    Min,
    Max,
    FixedPower,  ///< The exponent is the node's constant.
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Abs,
};

constexpr bool isLeaf(Op op) {
    return op < Op::Sum;
}

constexpr bool hasTerms(Op op) {
    return op == Op::Sum || op == Op::LogDet;
}
constexpr bool isBinary(Op op) {
    return op >= Op::Multiply && op <= Op::Max;
}

inline bool isInteger(double value) {
    return std::abs(value) < 1e15 && value == std::floor(value);
}

inline bool isEven(double value) {
    return isInteger(value / 2);
}

/// std::pow, but faster for small whole exponents and NaN whenever an operand is.
inline double power(double base, double exponent) {
    if (exponent == 2) return base * base;
    if (std::isnan(base) || std::isnan(exponent)) return kNaN;
    if (exponent == 1) return base;
    if (exponent == 0) return 1;
    if (exponent == 3) return base * base * base;
    if (exponent == 4) return (base * base) * (base * base);
    return std::pow(base, exponent);
}

/// The value of a unary or binary operation. `b` is the exponent of a FixedPower. NaN outside the domain.
inline double apply(Op op, double a, double b) {
    switch (op) {
    case Op::Multiply: return a * b;
    case Op::Divide: return a / b;
    case Op::Power:
    case Op::FixedPower: return power(a, b);
    case Op::Min: return a <= b ? a : b < a ? b : kNaN;
    case Op::Max: return a >= b ? a : b > a ? b : kNaN;
    case Op::Sqrt: return std::sqrt(a);
    case Op::Exp: return std::exp(a);
    case Op::Log: return a < 0 ? kNaN : std::log(a);  // The library is slow to report an error.
    case Op::Sin: return std::sin(a);
    case Op::Cos: return std::cos(a);
    case Op::Tan: return std::tan(a);
    case Op::Asin: return std::asin(a);
    case Op::Acos: return std::acos(a);
    case Op::Atan: return std::atan(a);
    case Op::Sinh: return std::sinh(a);
    case Op::Cosh: return std::cosh(a);
    case Op::Tanh: return std::tanh(a);
    case Op::Abs: return std::abs(a);
    default: return kNaN;
    }
}

/// First and second partial derivatives of an operation in its operands a and b.
struct Partials {
    double a = 0;
    double aa = 0;
    double b = 0;
    double ab = 0;
    double bb = 0;
};

/// `value` is apply(op, a, b). At a kink the result is one subgradient.
Partials partials(Op op, double a, double b, double value);

}  // namespace kktlab
