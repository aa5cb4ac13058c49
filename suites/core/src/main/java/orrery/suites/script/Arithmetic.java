package orrery.suites.script;

import java.util.List;
import java.util.function.ToLongFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import orrery.fixtures.input.BadInput;

/** Works out a whole-number sum: {@code + - * /}, brackets, {@code min} and {@code max}. */
final class Arithmetic {
  private static final Pattern TOKEN = Pattern.compile("\\w+|\\S");

  private final String expression;
  private final List<String> tokens;
  private final ToLongFunction<String> values;
  private int next;

  private Arithmetic(String expression, ToLongFunction<String> values) {
    this.expression = expression;
    this.tokens = tokens(expression);
    this.values = values;
  }

  static List<String> tokens(String expression) {
    return TOKEN.matcher(expression).results().map(MatchResult::group).toList();
  }

  /** The result, where {@code values} gives the value of a name or a number. */
  static long evaluate(String expression, ToLongFunction<String> values) {
    Arithmetic sum = new Arithmetic(expression, values);
    try {
      long result = sum.sum();
      sum.require(sum.next == sum.tokens.size());
      return result;
    } catch (ArithmeticException e) {
      throw new BadInput("{" + expression + "} is too large.");
    }
  }

  private long sum() {
    long value = product();
    while (true) {
      if (take("+")) {
        value = Math.addExact(value, product());
      } else if (take("-")) {
        value = Math.subtractExact(value, product());
      } else {
        return value;
      }
    }
  }

  private long product() {
    long value = factor();
    while (true) {
      if (take("*")) {
        value = Math.multiplyExact(value, factor());
      } else if (take("/")) {
        long divisor = factor();
        if (divisor == 0) {
          throw new BadInput("{" + expression + "} divides by zero.");
        }
        value /= divisor;
      } else {
        return value;
      }
    }
  }

  private long factor() {
    if (take("-")) {
      return -factor();
    }
    if (take("+")) {
      return factor();
    }
    if (take("(")) {
      return sumBefore(")");
    }
    require(next < tokens.size());
    String word = tokens.get(next++);
    if ((word.equals("min") || word.equals("max")) && take("(")) {
      long one = sumBefore(",");
      long other = sumBefore(")");
      return word.equals("min") ? Math.min(one, other) : Math.max(one, other);
    }
    return values.applyAsLong(word);
  }

  private long sumBefore(String token) {
    long value = sum();
    require(take(token));
    return value;
  }

  private boolean take(String token) {
    boolean found = next < tokens.size() && tokens.get(next).equals(token);
    next += found ? 1 : 0;
    return found;
  }

  private void require(boolean wellFormed) {
    if (!wellFormed) {
      throw new BadInput("{" + expression + "} is not a sum. Write it like {columns*5-1}.");
    }
  }
}
