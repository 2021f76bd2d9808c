"""Fixed-width vectors for kernels: 8 doubles, 16 singles, or as many words as suit the processor.

They are LLVM's own vector types, which it maps to whatever registers the processor has. Unlike
a short loop, they need no test for overlap or remainder, and stay in registers between uses.
"""

import operator
from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable


def _features() -> list[str]:
    """What Numba compiles for. If it will not say, the portable instructions serve."""
    try:
        from numba.core.registry import cpu_target

        return str(cpu_target.target_context.codegen().magic_tuple()[2]).split(",")
    except (AttributeError, ImportError):
        return []


FEATURES = _features()
_AVX512 = "+avx512f" in FEATURES

FLOAT_LANES, SINGLE_LANES = 8, 16
# The sieve holds ten vectors at once. That fits two of AVX-512's or NEON's 32 registers to a
# vector, and one of AVX2's 16.
WORD_LANES = 16 if _AVX512 else 4


class _Vector(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        self.lanes = {types.float64: FLOAT_LANES, types.float32: SINGLE_LANES}.get(
            dtype, WORD_LANES
        )
        super().__init__(name=f"circulants.Vector({dtype})")


class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: _Vector) -> None:
        element = manager.lookup(vector.dtype).get_value_type()
        super().__init__(manager, vector, ir.VectorType(element, vector.lanes))


register_model(_Vector)(_VectorModel)


def as_intrinsic(definition: Callable[..., Any]) -> Callable[..., Any]:
    return cast(Callable[..., Any], intrinsic(definition))


def _define(operation: Any, instruction: str, dtype: Any) -> None:
    vector = _Vector(dtype)

    def typer(left: Any, right: Any) -> Any:
        return vector if left == right == vector else None

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        # Singles only guide a local search, so a product and a sum may be fused.
        options = {"flags": ("contract",)} if dtype == types.float32 else {}
        return getattr(builder, instruction)(*args, **options)

    type_callable(operation)(lambda context: typer)
    lower_builtin(operation, vector, vector)(lower)


for _floats in types.float64, types.float32:
    _define(operator.add, "fadd", _floats)
    _define(operator.sub, "fsub", _floats)
    _define(operator.mul, "fmul", _floats)
_define(operator.truediv, "fdiv", types.float32)
_define(operator.sub, "sub", types.int64)
_define(operator.and_, "and_", types.int64)
_define(operator.or_, "or_", types.int64)
_define(operator.xor, "xor", types.int64)


def _lane_numbers(lanes: list[int]) -> Any:
    return ir.Constant(ir.VectorType(ir.IntType(32), len(lanes)), lanes)


def _shuffle(builder: Any, vector: Any, lanes: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, _lane_numbers(lanes))


def _address(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    kind, index = signature.args[:2]
    array = context.make_array(kind)(context, builder, args[0])
    if isinstance(index, types.BaseTuple):
        places = zip(cgutils.unpack_tuple(builder, args[1]), index, strict=True)
        row, column = (context.cast(builder, *place, types.intp) for place in places)
        offset = builder.add(builder.mul(row, builder.extract_value(array.shape, 1)), column)
    else:
        offset = context.cast(builder, args[1], index, types.intp)
    vector = context.get_value_type(_Vector(kind.dtype))
    return builder.bitcast(builder.gep(array.data, [offset]), vector.as_pointer())


@as_intrinsic
def load(typing: Any, array: Any, index: Any) -> Any:
    """The vector that starts at a (row, column) or at a flat offset of a C-contiguous array."""

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_address(context, builder, signature, args), align=8)

    return _Vector(array.dtype)(array, index), lower


@as_intrinsic
def store(typing: Any, array: Any, index: Any, vector: Any) -> Any:
    """Write the vector that `load` would read."""

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store(args[2], _address(context, builder, signature, args), align=8)

    return types.void(array, index, vector), lower


@as_intrinsic
def splat(typing: Any, scalar: Any) -> Any:
    """The vector with `scalar` in every lane."""
    vector = _Vector(scalar if isinstance(scalar, types.Float) else types.int64)

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        blank = ir.Constant(context.get_value_type(vector), ir.Undefined)
        first = builder.insert_element(blank, args[0], ir.IntType(32)(0))
        return _shuffle(builder, first, [0] * vector.lanes)

    return vector(vector.dtype), lower


@as_intrinsic
def positive_part(typing: Any, vector: Any) -> Any:
    """max(x, 0) in each lane."""

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        zero = ir.Constant(args[0].type, None)
        return builder.select(builder.fcmp_ordered(">", args[0], zero), args[0], zero)

    return vector(vector), lower


def _lesser(builder: Any, first: Any, second: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", first, second), first, second)


@as_intrinsic
def minimum(typing: Any, first: Any, second: Any) -> Any:
    """min(x, y) in each lane of floats."""
    return first(first, second), lambda context, builder, _, args: _lesser(builder, *args)


@as_intrinsic
def split_exponent(typing: Any, vector: Any) -> Any:
    """For positive singles: m between sqrt(1/2) and sqrt(2), and e, with x = m 2^e."""

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        integers = ir.VectorType(ir.IntType(32), SINGLE_LANES)
        bits, places = builder.bitcast(args[0], integers), integers([23] * SINGLE_LANES)
        exponent = builder.ashr(builder.sub(bits, integers([0x3F3504F3] * SINGLE_LANES)), places)
        mantissa = builder.bitcast(builder.sub(bits, builder.shl(exponent, places)), args[0].type)
        parts = mantissa, builder.sitofp(exponent, args[0].type)
        return context.make_tuple(builder, signature.return_type, parts)

    return types.UniTuple(vector, 2)(vector), lower


def _reduction(combine: Callable[..., Any]) -> Callable[..., Any]:
    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        vector = args[0]
        while (half := vector.type.count // 2) >= 1:
            low = _shuffle(builder, vector, list(range(half)))
            high = _shuffle(builder, vector, list(range(half, 2 * half)))
            vector = combine(builder, low, high)
        return builder.extract_element(vector, ir.IntType(32)(0))

    def reduce(typing: Any, vector: Any) -> Any:
        return vector.dtype(vector), lower

    return as_intrinsic(reduce)


total = _reduction(ir.IRBuilder.fadd)
product = _reduction(ir.IRBuilder.fmul)
least = _reduction(_lesser)


def _ternary(table: int, portable: Callable[..., Any]) -> Callable[..., Any]:
    """A bitwise function of three vectors, by its truth table and as ordinary instructions.

    AVX-512 has one instruction for any such function, which LLVM finds only for the simplest.
    """

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        if not _AVX512:
            return portable(builder, *args)
        register, byte = ir.VectorType(ir.IntType(64), 8), ir.IntType(32)
        kind = ir.FunctionType(register, [register] * 3 + [byte])
        call = cgutils.get_or_insert_function(
            builder.module, kind, "llvm.x86.avx512.pternlog.q.512"
        )
        halves = [
            builder.call(call, [*(_shuffle(builder, x, lanes) for x in args), byte(table)])
            for lanes in (list(range(8)), list(range(8, 16)))
        ]
        return builder.shuffle_vector(*halves, _lane_numbers(list(range(16))))

    def apply(typing: Any, first: Any, second: Any, third: Any) -> Any:
        return first(first, second, third), lower

    return as_intrinsic(apply)


# Whether two or more of x, y, z are 1; and whether the sequence x, y, z has a 0 followed by a 1.
majority = _ternary(0xE8, lambda b, x, y, z: b.or_(b.and_(x, y), b.and_(z, b.xor(x, y))))
has_rise = _ternary(0x2E, lambda b, x, y, z: b.xor(b.and_(x, y), b.or_(y, z)))


@as_intrinsic
def times_low(typing: Any, first: Any, second: Any) -> Any:
    """The product of the low halves of two words, as signed numbers, in each lane."""

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        half = args[0].type([32] * WORD_LANES)
        return builder.mul(*(builder.ashr(builder.shl(x, half), half) for x in args))

    return first(first, second), lower


@as_intrinsic
def high_half(typing: Any, vector: Any) -> Any:
    """Each word's high half, moved to its low one."""

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.lshr(args[0], args[0].type([32] * WORD_LANES))

    return vector(vector), lower


@as_intrinsic
def has_bit(typing: Any, vector: Any, bit: Any) -> Any:
    """All ones in the lanes that have a bit, given in every lane of `bit`, and zeros elsewhere."""

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.sext(builder.icmp_unsigned("==", builder.and_(*args), args[1]), args[0].type)

    return vector(vector, bit), lower


@as_intrinsic
def all_set(typing: Any, vector: Any) -> Any:
    """Whether every bit of a vector of words is 1."""

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        bits = ir.IntType(64 * WORD_LANES)
        return builder.icmp_unsigned("==", builder.bitcast(args[0], bits), bits(-1))

    return types.boolean(vector), lower


@as_intrinsic
def reverse_bits(typing: Any, word: Any) -> Any:
    """A 64-bit word, back to front."""
    return types.int64(types.int64), lambda context, builder, _, args: builder.bitreverse(args[0])


@as_intrinsic
def popcount(typing: Any, word: Any) -> Any:
    """The number of set bits of a 64-bit word."""
    return types.int64(types.int64), lambda context, builder, _, args: builder.ctpop(args[0])


@as_intrinsic
def lowest_bit(typing: Any, word: Any) -> Any:
    """The position of the lowest set bit of a 64-bit word, or 64 if it has none."""
    defined = ir.IntType(1)(0)
    return types.int64(types.int64), lambda context, builder, _, args: builder.cttz(*args, defined)


@as_intrinsic
def leading_zeros(typing: Any, word: Any) -> Any:
    """The number of zeros above the highest set bit of a 64-bit word, or 64 if it has none."""
    defined = ir.IntType(1)(0)
    return types.int64(types.int64), lambda context, builder, _, args: builder.ctlz(*args, defined)
