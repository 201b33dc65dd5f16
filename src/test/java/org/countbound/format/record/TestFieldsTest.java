package org.countbound.format.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.countbound.format.csv.CsvShapesTest.assertGives;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.Stream;
import org.countbound.cli.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The records of tests, and their keys in records of other problems. */
class TestFieldsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'problem': 'rank-sum', 'x': [1, 2], 'y': [3, 4, 5], 'alternative': 'less'}          | 0.1
          {'X': [1, 2], 'Y': '3 4 5', 'Alternative': 'Two.Sided', 'problem': 'Mann-Whitney U'} | 0.2
          {'problem': 'permutation', 'x': 9, 'y': [1, 2, 3], 'alternative': 'greater'}         | 0.25
          {'problem': 'wilcoxon signed-rank test', 'x': [1.2, 0.4, -0.3, 2.1], 'y': null}      | 0.25
          {'problem': 'fisher', 'table': [[2, 0], [0, 3]], 'tags': {'alternative': 'greater'}} | 0.1
          {'problem': ['rank-sum'], 'x': [1], 'y': [2], 'alternative': ['less']}               | 0.5
          {'problem': {'0': 'sign-flip', '1': 'sign-flip'}, 'x': {'0': [1, 2], '1': [1, 2, 3]}} | 0.5/0.25
          {'columns': ['problem', 'x'], 'data': [['sign-flip', [1, 2]]]}                       | 0.5
          {'problem': 'sign-flip', 'instances': [{'x': [1, 2]}, {'x': [1, 2, 3]}]}             | 0.5/0.25
          {'problem': 'sign-flip', 'x': [0.3, 0.30000000000000004]}                            | 0.5 noting does not tie with 0.3
          {'problem': 'sign-flip', 'x': [1, 2], 'alternatve': 'less'}                          | 0.5 noting may mean 'alternative'
          {'problem': 'sign-flip', 'x': [1, 2], 'weights': [1, 5]}                             | 0.5 noting ignores 'weights'
          {'problem': 'rank-sum', 'x': [1], 'y': [2], 'paired': true}                          | 1 noting ignores 'paired'
          {'problem': 'sign-flip', 'x': [1], 'y': [2], 'paired': true, 'mu': 0}                | 1
          {'problem': 'rank-sum', 'x': [1, 2]}                                                 | y is missing
          {'problem': 'rank-sum', 'x': [], 'y': [1]}                                           | x is empty
          {'problem': 'rank-sum', 'x': [1, null], 'y': [1, 2]}                                 | x[1] is null
          {'problem': 'sign-flip', 'x': [1, 2], 'y': [1]}                                      | takes them in pairs
          {'problem': 'sign-flip', 'x': [1, 2], 'y': {'a': 1}}                                 | y is an object, not a list
          {'problem': 'sign-flip', 'x': 1.5, 'y': 2}                                           | GROUP BY and collect_list
          {'problem': 'sign-flip', 'x': [1], 'X': [2]}                                         | appears twice
          {'problem': 'sign-flip', 'x': [1], 'alternative': 'both'}                            | use two-sided, less or greater
          {'problem': 'fisher', 'table': [[1, -2], [3, 4]]}                                    | table[0][1] is '-2'
          {'problem': 'fisher', 'table': [[1, 2, 9], [3, 4, 5]], 'alternative': 'less'}        | is for 2 x 2 tables
          {'problem': 'fisher', 'row_sums': [1, 2], 'column_sums': [2, 1]}                     | table is missing
          {'x': [1, 2], 'y': [3]}                                                              | name the test
          {'weights': [3, 5, 8], 'capacity': 9, 'x': [1.23456789e+09, 'a']}                    | 5
          {'weights': [3, 5, 8], 'capacity': 9, 'y': [1]}                                      | 5 noting ignores 'y'
          {'table': [[3, 1], [1, 3]], 'alternative': 'less'}                                   | 5 noting ignores 'alternative'
          """)
  void records(String text, String outcomes) {
    assertGives(text, outcomes);
  }

  @Test
  void aRowIsAProbabilityWithoutAThreshold() {
    String record = "{'problem': 'sign-flip', 'x': [1, 2, 3]}";
    JsonNode row = Cli.count(record).assertDone().rows().get(0);
    assertThat(Stream.of("threshold", "at_least", "at_most").map(row::get))
        .allMatch(JsonNode::isNull);
    assertThat(row.get("log10_total").asDouble(-1)).isZero();
    assertThat(row.get("probability_upper_bound").asDouble()).isEqualTo(0.25);
    assertThat(row.get("tags").get("alternative").asText()).isEqualTo("two-sided");
    for (String option : List.of("--threshold", "--threshold-fraction", "--tail-probability")) {
      assertGives(record, "a test has no threshold", option, "0.5");
    }
  }

  /** Stored results are matched by these, so they must never change. */
  @Test
  void theHashHoldsTheTestItsDataAndItsAlternative() {
    String records =
        """
        {'problem': 'rank-sum', 'x': [1, 2], 'y': [3]}
        {'problem': 'mann-whitney', 'x': [1.0, '2'], 'y': [3], 'alternative': 'two.sided'}
        {'problem': 'rank-sum', 'x': [1], 'y': [2, 3]}
        {'problem': 'rank-sum', 'x': [1, 2], 'y': [3], 'alternative': 'less'}
        {'problem': 'permutation', 'x': [1, 2], 'y': [3]}
        {'problem': 'fisher', 'table': [[1, 2, 3], [4, 5, 7]]}
        {'problem': 'fisher', 'table': [[1, 2], [3, 4], [5, 7]]}
        """;
    List<String> hashes = Cli.count(records).column("instance_hash");
    assertThat(hashes.subList(1, hashes.size())).doesNotHaveDuplicates().startsWith(hashes.get(0));
    assertThat(List.of(hashes.get(0), hashes.get(5)))
        .containsExactly("671d8b44da1ebff8ba3c29414875428e", "89d170e55b39ae3c23cb89d7a8de694b");
    Cli converted =
        Cli.withInput(records.replace('\'', '"').getBytes(UTF_8), "convert").assertDone();
    assertThat(Cli.count(converted.out()).column("instance_hash")).isEqualTo(hashes);
  }
}
