import java.math.BigDecimal;
import java.sql.*;
import java.util.*;

/** Prints what pgjdbc sees of the server that libpq's variables name. */
public class Report {
  public static void main(String[] args) throws Exception {
    String url = "jdbc:postgresql://127.0.0.1:" + System.getenv("PGPORT") + "/postgres?user=tester";
    try (Connection connection = DriverManager.getConnection(url)) {
      metadata(connection.getMetaData());
      System.out.println(connection.getSchema() + " " + connection.getCatalog() + " " + connection.isValid(60));
      prepared(connection);
      connection.setAutoCommit(false);
      fetchSize(connection);
      batch(connection);
    }
  }

  static void metadata(DatabaseMetaData meta) throws SQLException {
    System.out.println(meta.getDatabaseProductName() + " " + meta.getDatabaseMajorVersion());
    System.out.println(meta.getMaxColumnsInIndex() + " " + meta.getSQLKeywords().contains("ilike"));
    show(meta.getTables(null, null, "%", new String[] {"TABLE", "VIEW"}));
    show(meta.getSchemas());
    show(meta.getColumns(null, "public", "%", "%"));
    show(meta.getPrimaryKeys(null, "public", "samples"));
    show(meta.getImportedKeys(null, "public", "samples"));
    show(meta.getExportedKeys(null, "public", "samples"));
    show(meta.getIndexInfo(null, "public", "samples", false, true));
    show(meta.getBestRowIdentifier(null, "public", "samples", DatabaseMetaData.bestRowSession, true));
    show(meta.getUDTs(null, "public", "%", new int[] {Types.DISTINCT}));
    show(meta.getProcedures(null, "public", "%"));
    show(meta.getFunctions(null, "public", "%"), "FUNCTION_NAME", "FUNCTION_TYPE");
    show(meta.getFunctionColumns(null, "public", "%", "%"), "COLUMN_NAME", "TYPE_NAME");
    System.out.println(column(meta.getCatalogs(), "TABLE_CAT").contains("postgres"));
    System.out.println(column(meta.getTypeInfo(), "TYPE_NAME").containsAll(List.of("int4", "_text", "json")));
    System.out.println(column(meta.getTablePrivileges(null, "public", "samples"), "PRIVILEGE").contains("SELECT"));
  }

  /** From the fifth run the statement has a name, and then its results are binary. */
  static void prepared(Connection connection) throws SQLException {
    String sql = "SELECT * FROM samples WHERE id = 2 OR (id = ? AND wide < ? AND exact > ? AND code = ? AND flag = ?"
        + " AND born = ? AND instant > ? AND wall < ? AND bytes = ? AND id = ANY(?)) ORDER BY id";
    try (PreparedStatement query = connection.prepareStatement(sql)) {
      for (int run = 0; run < 10; run++) {
        query.setInt(1, 1);
        query.setDouble(2, 0.5);
        query.setBigDecimal(3, new BigDecimal("12345678901234567890.499"));
        query.setString(4, "007");
        query.setBoolean(5, true);
        query.setDate(6, java.sql.Date.valueOf("1969-07-20"));
        query.setTimestamp(7, Timestamp.valueOf("2024-03-10 12:00:00.123"));
        query.setTimestamp(8, Timestamp.valueOf("2000-01-01 00:00:00"));
        query.setBytes(9, new byte[] {0, -1});
        query.setArray(10, connection.createArrayOf("int4", new Integer[] {1, 5}));
        show(query.executeQuery());
      }
      ResultSetMetaData columns = query.getMetaData();
      for (int i = 1; i <= columns.getColumnCount(); i++) {
        System.out.println(columns.getColumnTypeName(i) + " " + columns.getPrecision(i) + " " + columns.getScale(i));
      }
    }
  }

  static void fetchSize(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.setFetchSize(2);
      System.out.println(column(statement.executeQuery("SELECT n FROM sales WHERE n <= 7 ORDER BY n"), "n"));
    }
  }

  static void batch(Connection connection) throws SQLException {
    connection.createStatement().execute("CREATE TEMPORARY TABLE fed (n int NOT NULL, word text)");
    try (PreparedStatement insert = connection.prepareStatement("INSERT INTO fed VALUES (?, ?)")) {
      for (int n = 0; n < 20; n++) {
        insert.setInt(1, n);
        insert.setString(2, n % 2 == 0 ? null : "w" + n);
        insert.addBatch();
      }
      System.out.println(Arrays.toString(insert.executeBatch()));
      connection.commit();
      for (Integer n : Arrays.asList(100, null, 101)) {
        insert.setObject(1, n, Types.INTEGER);
        insert.addBatch();
      }
      try {
        insert.executeBatch();
      } catch (BatchUpdateException refused) {
        System.out.println("the batch was refused");
        connection.rollback();
      }
    }
    show(connection.createStatement().executeQuery("SELECT count(*), count(word), sum(n) FROM fed"));
    show(connection.getMetaData().getTables(null, null, "%", new String[] {"TEMPORARY TABLE"}), "TABLE_NAME");
  }

  static List<String> column(ResultSet rows, String name) throws SQLException {
    List<String> values = new ArrayList<>();
    while (rows.next()) values.add(rows.getString(name));
    return values;
  }

  /** Prints the named columns, or all. */
  static void show(ResultSet rows, String... only) throws SQLException {
    ResultSetMetaData columns = rows.getMetaData();
    while (rows.next()) {
      StringJoiner line = new StringJoiner(" | ");
      for (int i = 1; i <= columns.getColumnCount(); i++) {
        String label = columns.getColumnLabel(i);
        if (only.length > 0 && !List.of(only).contains(label.toUpperCase())) continue;
        Object value = rows.getObject(i);
        line.add(label + "=" + Arrays.deepToString(new Object[] {value instanceof Array list ? list.getArray() : value}));
      }
      System.out.println(line);
    }
  }
}
