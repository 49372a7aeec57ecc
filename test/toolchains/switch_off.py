"""Prints the files whose instrumented text does not compile, or is another program once its switches are taken out."""

import ast
import json
import sys
import warnings
from difflib import unified_diff


def is_probe(node):
    return isinstance(node, ast.Call) and ast.unparse(node.func).startswith(("__gw__", "__import__('builtins').__dict__"))


def is_off(node):
    if isinstance(node, ast.BoolOp):
        return is_off(node.values[0])
    return is_probe(node)


def is_on(node):
    return isinstance(node, ast.UnaryOp) and is_off(node.operand)


class SwitchOff(ast.NodeTransformer):
    def visit_IfExp(self, node):
        if is_on(node.body) and is_probe(node.orelse):
            return self.visit(node.test)
        return self.visit(node.orelse) if is_probe(node.test) else self.generic_visit(node)

    def visit_If(self, node):
        kept = node.orelse if is_probe(node.test) else node.body if is_on(node.test) else None
        return self.generic_visit(node) if kept is None else self.generic_visit(ast.Module(kept, [])).body

    def visit_BoolOp(self, node):
        first = self.generic_visit(node).values[0]
        if isinstance(first, ast.BoolOp) and type(first.op) is type(node.op):
            node.values[:1] = first.values
        return node

    def visit_Expr(self, node):
        return None if is_probe(node.value) else self.generic_visit(node)

    def visit_comprehension(self, node):
        node.ifs = [each for each in node.ifs if not is_on(each)]
        return self.generic_visit(node)

    def visit_match_case(self, node):
        node.guard = None if is_on(node.guard) else node.guard
        return self.generic_visit(node)


warnings.simplefilter("ignore")
for file in json.load(sys.stdin):
    with open(file["path"], encoding="utf-8") as source:
        original = SwitchOff().visit(ast.parse(source.read()))
    try:
        compile(file["text"], file["path"], "exec")
        plain = SwitchOff().visit(ast.parse(file["text"]))
        if ast.dump(plain) != ast.dump(original):
            print(file["path"], *unified_diff(*(ast.unparse(each).splitlines() for each in (original, plain)), n=0))
    except SyntaxError as error:
        print(file["path"], error, error.text)
