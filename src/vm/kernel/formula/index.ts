// Each function that an operation calls answers whether it did the work.
import { DECLINE, following, operand, signedOperand } from '../instruction';
import { Formula } from '../shared/formula-operations';
import { Tag } from '../shared/memory-map';
import { detailOf, tagOf, unitsOf } from '../slot';
import { addToCount, addToSum, keep, total } from './aggregates';
import { add, divide, modulo, multiply, round, withUnits } from './arithmetic';
import { abaCheck, luhn } from './check-digits';
import { blankness, choose, compare, truth, UNKNOWN, UNSURE, YES } from './compare';
import { formatNumber, toNumber, toText } from './convert';
import { formatDate, parseDate } from './date-text';
import { addDays, addMonths, datePart, daysBetween, weekday } from './dates';
import { find } from './lookup';
import { properCase, replace, split, toAscii } from './rewriting';
import { changeCase, join, length, mask, middle, pad, right, trim } from './text';
import { wholeOf } from './units';

function goOn(instruction: usize, done: bool): usize {
  return done ? following(instruction) : DECLINE;
}

function fourth(instruction: usize): i32 {
  return signedOperand(instruction, 4);
}

function fifth(instruction: usize): i32 {
  return signedOperand(instruction, 5);
}

function jumpOn(instruction: usize, answer: i32, wanted: i32): usize {
  if (answer == UNSURE) return DECLINE;
  return answer == wanted ? operand(instruction, 0) : following(instruction);
}

/** Runs one instruction of this family, and returns the next one or `DECLINE`. */
export function runFormula(operation: i32, instruction: usize): usize {
  const result = operand(instruction, 0);
  const first = operand(instruction, 1);
  const second = operand(instruction, 2);
  const third = operand(instruction, 3);
  switch (operation) {
    case Formula.JumpOnOutcome: {
      const outcome = compare(first, second);
      return (outcome & (<i32>third)) != 0 ? operand(instruction, 0) : goOn(instruction, outcome != UNKNOWN);
    }
    case Formula.JumpOnTruth:
      return jumpOn(instruction, truth(first), <i32>second);
    case Formula.JumpOnBlank:
      return jumpOn(instruction, blankness(first), <i32>second);
    case Formula.JumpIfFound:
      return jumpOn(instruction, find(first, second, third), YES);
    case Formula.Add:
      return goOn(instruction, add(result, first, second, 1));
    case Formula.Subtract:
      return goOn(instruction, add(result, first, second, -1));
    case Formula.Multiply:
      return goOn(instruction, multiply(result, first, second));
    case Formula.Divide:
      return goOn(instruction, divide(result, first, second, third != 0));
    case Formula.Negate:
      return goOn(instruction, withUnits(result, first, -unitsOf(first)));
    case Formula.Absolute:
      return goOn(instruction, withUnits(result, first, abs(unitsOf(first))));
    case Formula.Modulo:
      return goOn(instruction, modulo(result, first, second));
    case Formula.Round:
      return goOn(instruction, round(result, first, 1, 0, wholeOf(second), <i32>third));
    case Formula.RoundQuotient:
      if (tagOf(second) != Tag.Number) return DECLINE;
      return goOn(
        instruction,
        round(result, first, unitsOf(second), detailOf(second), wholeOf(third), fourth(instruction)),
      );
    case Formula.Choose:
      return goOn(instruction, choose(result, first, second, <i32>third));
    case Formula.ToNumber:
      return goOn(instruction, toNumber(result, first));
    case Formula.ToText:
      return goOn(instruction, toText(result, first));
    case Formula.Join:
      return goOn(instruction, join(result, first, second, third));
    case Formula.ChangeCase:
      return goOn(instruction, changeCase(result, first, <i32>second, third));
    case Formula.Trim:
      return goOn(instruction, trim(result, first));
    case Formula.Left:
      return goOn(instruction, middle(result, first, 0, wholeOf(second)));
    case Formula.Right:
      return goOn(instruction, right(result, first, wholeOf(second)));
    case Formula.Middle:
      return goOn(instruction, middle(result, first, max(wholeOf(second), 0) - 1, wholeOf(third)));
    case Formula.Length:
      return goOn(instruction, length(result, first));
    case Formula.Pad:
      return goOn(instruction, pad(result, first, second, third, fourth(instruction), fifth(instruction) != 0));
    case Formula.DatePart:
      return goOn(instruction, datePart(result, first, <i32>second, <i32>third));
    case Formula.AddDays:
      return goOn(instruction, addDays(result, first, wholeOf(second)));
    case Formula.DaysBetween:
      return goOn(instruction, daysBetween(result, first, second));
    case Formula.Luhn:
      return goOn(instruction, luhn(result, first));
    case Formula.AbaCheck:
      return goOn(instruction, abaCheck(result, first));
    case Formula.AddToSum:
      return goOn(instruction, addToSum(result, first));
    case Formula.AddToCount:
      return goOn(instruction, addToCount(result, first));
    case Formula.Total:
      return goOn(instruction, total(result, first, second));
    case Formula.Keep:
      return goOn(instruction, keep(result, first, <i32>second, third != 0));
    case Formula.FormatNumber:
      return goOn(
        instruction,
        formatNumber(result, first, <i32>second, <i32>third, fourth(instruction), fifth(instruction) != 0),
      );
    case Formula.FormatDate:
      return goOn(instruction, formatDate(result, first, second, third, fourth(instruction), fifth(instruction)));
    case Formula.ParseDate:
      return goOn(instruction, parseDate(result, first, second, third, fourth(instruction), fifth(instruction)));
    case Formula.AddMonths:
      return goOn(instruction, addMonths(result, first, wholeOf(second)));
    case Formula.Weekday:
      return goOn(instruction, weekday(result, first));
    case Formula.Replace:
      return goOn(instruction, replace(result, first, second, third, fourth(instruction)));
    case Formula.Split:
      return goOn(instruction, split(result, first, second, wholeOf(third)));
    case Formula.ToAscii:
      return goOn(instruction, toAscii(result, first, second));
    case Formula.ToAsciiOr:
      return goOn(instruction, tagOf(second) <= Tag.Text && toAscii(result, first, third));
    case Formula.ProperCase:
      return goOn(instruction, properCase(result, first, second, third));
    case Formula.Mask:
      return goOn(instruction, mask(result, first, wholeOf(second), third));
  }
  return DECLINE;
}
