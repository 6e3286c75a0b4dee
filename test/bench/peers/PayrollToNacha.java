import com.univocity.parsers.csv.*;
import java.io.*;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.*;

/** A payroll to NACHA with univocity-parsers. It verifies check digits, and sorts by holding every entry in memory. */
public class PayrollToNacha {
  private static final int[] WEIGHTS = {3, 7, 1};
  private static final String BANK = "12345678", COMPANY = "9876543210";
  /** An entry up to its trace number, which is known only after sorting. */
  private static final int ENTRY = 87;

  private static class Day {
    final StringBuilder entries = new StringBuilder();
    long hash, cents;
  }

  private static StringBuilder padded(StringBuilder to, String text, int size) {
    to.append(text);
    for (int length = text.length(); length < size; length++) to.append(' ');
    return to;
  }

  private static String zeros(long number, int size) {
    String text = String.valueOf(number);
    return "0000000000000".substring(0, size - text.length()) + text;
  }

  private static void add(Day day, String[] row) {
    int checksum = 0;
    for (int digit = 0; digit < 9; digit++) checksum += WEIGHTS[digit % 3] * (row[2].charAt(digit) - '0');
    if (checksum % 10 != 0) throw new IllegalStateException("wrong check digit: " + row[2]);
    long cents = new BigDecimal(row[5]).scaleByPowerOfTen(2).longValueExact();
    padded(day.entries.append("savings".equals(row[4]) ? "632" : "622").append(row[2]), row[3], 17).append(zeros(cents, 10));
    padded(padded(day.entries, row[0], 15), row[1].toUpperCase(), 24).append('0').append(BANK);
    day.hash += Long.parseLong(row[2], 0, 8, 10);
    day.cents += cents;
  }

  private static String sums(Day day) {
    return zeros(day.hash % 10_000_000_000L, 10) + zeros(0, 12) + zeros(day.cents, 12);
  }

  public static void main(String[] paths) throws IOException {
    var settings = new CsvParserSettings();
    settings.setReadInputOnSeparateThread(false);
    settings.setHeaderExtractionEnabled(true);
    var days = new TreeMap<String, Day>();
    for (String[] row : new CsvParser(settings).iterate(new File(paths[0]), StandardCharsets.UTF_8))
      add(days.computeIfAbsent(row[6], date -> new Day()), row);

    try (var output = new BufferedWriter(new FileWriter(paths[1], StandardCharsets.ISO_8859_1), 65536)) {
      output.write("%-94s\n".formatted("101 " + BANK + "0" + COMPANY + "2603010000A094101"));
      Day file = new Day();
      int batches = 0, entries = 0;
      char[] entry = new char[ENTRY];
      for (String date : days.keySet()) {
        Day day = days.get(date);
        String end = BANK + zeros(++batches, 7);
        output.write("5220%-36s%sPPD%-16s%s   1%s\n".formatted("BLUE KILN", COMPANY, "WAGES", date.replace("-", "").substring(2), end));
        for (int from = 0; from < day.entries.length(); from += ENTRY) {
          day.entries.getChars(from, from + ENTRY, entry, 0);
          output.write(entry);
          output.write(zeros(++entries, 7) + "\n");
        }
        output.write("8220%s%s%-35s%s\n".formatted(zeros(day.entries.length() / ENTRY, 6), sums(day), COMPANY, end));
        file.hash += day.hash;
        file.cents += day.cents;
      }
      int lines = entries + 2 * batches + 2;
      output.write("%-94s\n".formatted("9" + zeros(batches, 6) + zeros((lines + 9) / 10, 6) + zeros(entries, 8) + sums(file)));
      output.write(("9".repeat(94) + "\n").repeat((10 - lines % 10) % 10));
    }
  }
}
