import java.io.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;

/** NACHA to CSV with the JDK alone. It verifies check digits and each batch's control record, and nothing else. */
public class NachaToCsv {
  private static final int[] WEIGHTS = {3, 7, 1};
  private final StringBuilder row = new StringBuilder();
  private final long[] totals = new long[4];
  private String batch;

  private static long digits(String record, int from, int to) {
    return Long.parseLong(record, from, to, 10);
  }

  private StringBuilder text(String record, int from, int to) {
    while (to > from && record.charAt(to - 1) == ' ') to--;
    int comma = record.indexOf(',', from);
    boolean isQuoted = comma >= 0 && comma < to;
    return isQuoted ? row.append('"').append(record, from, to).append('"') : row.append(record, from, to);
  }

  private void entry(String record) {
    int checksum = 0;
    for (int digit = 0; digit < 9; digit++) checksum += WEIGHTS[digit % 3] * (record.charAt(3 + digit) - '0');
    if (checksum % 10 != 0) throw new IllegalStateException("wrong check digit: " + record);
    long cents = digits(record, 29, 39);
    boolean isDebit = record.charAt(2) >= '5';
    totals[0]++;
    totals[1] = (totals[1] + digits(record, 3, 11)) % 10_000_000_000L;
    totals[isDebit ? 2 : 3] += cents;
    row.append(batch);
    text(record, 39, 54).append(',');
    text(record, 54, 76).append(',').append(record, 3, 12).append(',');
    text(record, 12, 29).append(isDebit ? ",debit," : ",credit,").append(cents / 100).append(cents % 100 < 10 ? ".0" : ".");
    row.append(cents % 100).append(',').append(record, 79, 94).append(record.charAt(78) == '1' ? "," : ",\n");
  }

  private void take(String record) {
    if (record.length() != 94) throw new IllegalStateException("wrong length: " + record);
    char type = record.charAt(0);
    if (type == '6') entry(record);
    else if (type == '7') {
      totals[0]++;
      text(record, 3, 83).append('\n');
    } else if (type == '5') {
      batch = digits(record, 87, 94) + record.substring(69, 75).replaceAll("(..)(..)(..)", ",20$1-$2-$3,");
      java.util.Arrays.fill(totals, 0);
    } else if (type == '8') {
      long[] stated = {digits(record, 4, 10), digits(record, 10, 20), digits(record, 20, 32), digits(record, 32, 44)};
      if (!java.util.Arrays.equals(stated, totals)) throw new IllegalStateException("wrong control: " + record);
    }
  }

  public static void main(String[] paths) throws IOException {
    var job = new NachaToCsv();
    try (var input = new BufferedReader(new FileReader(paths[0], StandardCharsets.ISO_8859_1), 65536);
        var output = Files.newOutputStream(Path.of(paths[1]))) {
      for (String record = ""; record != null; ) {
        while (job.row.length() < 65536 && (record = input.readLine()) != null) job.take(record);
        output.write(job.row.toString().getBytes(StandardCharsets.ISO_8859_1));
        job.row.setLength(0);
      }
    }
  }
}
