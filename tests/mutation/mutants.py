"""Small faults, one at a time, in the functions and constants of a source file.

Everything is mutated but the wording of messages: text, and the arguments of `say`.
"""

import ast
import copy
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

_OPERATORS = {
    ast.Lt: (ast.LtE, ast.GtE),
    ast.LtE: (ast.Lt, ast.Gt),
    ast.Gt: (ast.GtE, ast.LtE),
    ast.GtE: (ast.Gt, ast.Lt),
    ast.Eq: (ast.NotEq,),
    ast.NotEq: (ast.Eq,),
    ast.In: (ast.NotIn,),
    ast.NotIn: (ast.In,),
    ast.Is: (ast.IsNot,),
    ast.IsNot: (ast.Is,),
    ast.Add: (ast.Sub,),
    ast.Sub: (ast.Add,),
    ast.Mult: (ast.Div,),
    ast.Div: (ast.Mult,),
    ast.Pow: (ast.Mult,),
    ast.BitOr: (ast.BitAnd,),
    ast.BitAnd: (ast.BitOr,),
    ast.And: (ast.Or,),
    ast.Or: (ast.And,),
}
_FUNCTIONS = {"min": "max", "max": "min", "any": "all", "all": "any", "sum": "max"}
_ATTRIBUTES = {
    "low": ("high",),
    "high": ("low",),
    "value": ("low",),
    "minimum": ("maximum",),
    "maximum": ("minimum",),
    "ERROR": ("WARNING",),
    "WARNING": ("ERROR", "INFO"),
    "INFO": ("WARNING",),
    "PASS": ("INCONCLUSIVE",),
    "FAIL": ("PASS",),
    "INCONCLUSIVE": ("PASS",),
    "measured": ("reported",),
    "reported": ("measured",),
    "claimed": ("shown",),
    "BTEX": ("TAIWAN_12",),
    "TAIWAN_12": ("BTEX",),
}


@dataclass(frozen=True)
class Mutant:
    path: Path
    owner: str  # the class of a method
    statement: ast.FunctionDef | ast.Assign  # with the fault in it
    line: int
    change: str


def statements(path: Path) -> Iterator[tuple[str, ast.FunctionDef | ast.Assign]]:
    for node in ast.parse(path.read_text(encoding="utf-8")).body:
        if isinstance(node, ast.FunctionDef | ast.Assign):
            yield "", node
        elif isinstance(node, ast.ClassDef):
            yield from ((node.name, method) for method in node.body if isinstance(method, ast.FunctionDef))


def mutants_of(path: Path) -> Iterator[Mutant]:
    for owner, statement in statements(path):
        for node in _logic(statement):
            for faulty in _faults(node):
                # deepcopy takes whatever its memo holds for a node, which makes the substitution.
                mutated = ast.fix_missing_locations(copy.deepcopy(statement, {id(node): faulty}))
                yield Mutant(path, owner, mutated, node.lineno, f"{_brief(node)}  →  {_brief(faulty)}")


def _brief(node: ast.AST) -> str:
    return ast.unparse(ast.fix_missing_locations(node)).partition("\n")[0][:150]


def _logic(node: ast.AST) -> Iterator[ast.AST]:
    if isinstance(node, ast.arg) or (isinstance(node, ast.Call) and getattr(node.func, "id", "") == "say"):
        return
    yield node
    for child in ast.iter_child_nodes(node):
        if child not in (getattr(node, "returns", None), getattr(node, "annotation", None)):
            yield from _logic(child)


def _with(node: ast.AST, **fields: object) -> ast.AST:
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed


def _faults(node: ast.AST) -> Iterator[ast.AST]:
    match node:
        case ast.Compare(ops=ops):
            for at, op in enumerate(ops):
                yield from (_with(node, ops=[*ops[:at], new(), *ops[at + 1 :]]) for new in _OPERATORS[type(op)])
        case ast.BoolOp(op=op, values=values):
            yield _with(node, op=_OPERATORS[type(op)][0]())
            for at in range(len(values)):
                rest = [*values[:at], *values[at + 1 :]]
                yield rest[0] if len(rest) == 1 else _with(node, values=rest)
        case ast.BinOp(op=op) | ast.AugAssign(op=op):
            yield from (_with(node, op=new()) for new in _OPERATORS.get(type(op), ()))
        case ast.UnaryOp(op=ast.Not() | ast.USub(), operand=operand):
            yield operand
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield from (ast.Constant(value + 1), ast.Constant(value - 1))
        case ast.Constant(value=float(value)):
            yield from (ast.Constant(value * 2), ast.Constant(value / 2)) if value else (ast.Constant(1.0),)
        case ast.Name(id=name) if name in _FUNCTIONS:
            yield _with(node, id=_FUNCTIONS[name])
        case ast.Name(id="low" | "high" as name, ctx=ast.Load()):
            yield _with(node, id=_ATTRIBUTES[name][0])
        case ast.Attribute(attr="awarded", value=ast.Name(id="self")):
            yield _with(node, attr="limit")
        case ast.Subscript(value=ast.Attribute(attr="awarded"), slice=analyte):
            yield ast.parse(f"evidence.scheme.limit({ast.unparse(analyte)})", mode="eval").body
        case ast.Attribute(attr=name) if name in _ATTRIBUTES:
            yield from (_with(node, attr=new) for new in _ATTRIBUTES[name])
        case ast.Call(func=ast.Name(id="abs" | "settled" | "sorted"), args=[argument]):
            yield argument
        case ast.If() | ast.IfExp():
            yield from (_with(node, test=ast.Constant(value)) for value in (True, False))
        case ast.Continue():
            yield ast.Break()
        case ast.Break():
            yield ast.Continue()
