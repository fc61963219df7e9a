# Reads a JSON list of Python texts, and prints the comments and docstrings of each. Columns count UTF-16 units.
import ast
import io
import json
import re
import sys
import tokenize
import warnings

warnings.simplefilter("ignore")


def width(text):
    return len(text.encode("utf-16-le")) // 2


def pieces(text):
    try:
        tokens = list(tokenize.generate_tokens(io.StringIO(text).readline))
        tree = ast.parse(text)
    except (SyntaxError, ValueError, tokenize.TokenError):
        return None
    statements = {
        ((node.lineno, node.col_offset), (node.end_lineno, node.end_col_offset))
        for node in ast.walk(tree)
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant) and isinstance(node.value.value, str)
    }
    lines = text.split("\n")

    def in_bytes(line, column):
        return line, len(lines[line - 1][:column].encode())

    found = []
    for token in tokens:
        line, column = token.start
        if token.type == tokenize.COMMENT:
            found.append((line - 1, width(lines[line - 1][:column]), token.string))
        elif token.type == tokenize.STRING and (in_bytes(*token.start), in_bytes(*token.end)) in statements:
            opener = re.match(r"\w*(\"\"\"|'''|.)", token.string)
            inside = token.string[opener.end() : -len(opener[1])]
            found.append((line - 1, width(lines[line - 1][:column]) + opener.end(), inside, "docstring"))
    return found


json.dump([pieces(text) for text in json.load(sys.stdin.buffer)], sys.stdout)
