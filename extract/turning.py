"""Turns a page so that sideways text stands upright, and turns boxes back."""

from dataclasses import replace

from .model import Box
from .primitives import Rule, Word


def upright_box(box: Box, turn: int) -> Box:
    """A box, once the page is turned about its origin to undo `turn`. Undo that with `-turn`."""
    x0, top, x1, bottom = box
    match turn % 360:
        case 90:
            return top, -x1, bottom, -x0
        case 180:
            return -x1, -bottom, -x0, -top
        case 270:
            return -bottom, x0, -top, x1
    return box


def upright_words(words: list[Word], turn: int) -> list[Word]:
    """The words, once the page is turned as in `upright_box`."""
    if not turn % 360:
        return words
    boxes = (upright_box(word.box, turn) for word in words)
    return [
        replace(word, x0=x0, top=top, x1=x1, bottom=bottom, turn=(word.turn - turn) % 360)
        for word, (x0, top, x1, bottom) in zip(words, boxes, strict=True)
    ]


def upright_rules(rules: list[Rule], turn: int) -> list[Rule]:
    """The rules, once the page is turned as in `upright_box`."""
    if not turn % 360:
        return rules
    turned = []
    for rule in rules:
        at, start, end = rule.position, rule.start, rule.end
        x0, top, x1, bottom = upright_box((start, at, end, at) if rule.horizontal else (at, start, at, end), turn)
        level = rule.horizontal == (turn % 180 == 0)
        turned.append(Rule(True, top, x0, x1, rule.colour) if level else Rule(False, x0, top, bottom, rule.colour))
    return turned
