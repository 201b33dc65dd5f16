package org.countbound.format.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.countbound.format.csv.CsvShapesTest.assertGives;

import com.fasterxml.jackson.databind.JsonNode;
import org.countbound.cli.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** CSV with an observation in each row. */
class CsvObservationsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          rank-sum    | value,group/3,b/1,a/4,b/2,a/5,b                       | 0.1
          rank-sum    | Group;Value/b;3,5/a;1/b;4/a;2,25/b;5                  | 0.1
          rank-sum    | value,group/3,10/1,9/4,10/2,9/5,10                    | 0.1
          rank-sum    | value,group/3,None/1,Drug/4,None/2,Drug/5,None        | 0.1
          rank-sum    | value,group/3,b/1,a/NA,a/4,b/2,a/5,b/7,               | 0.1 noting left out 1 missing value; left out 1 row without a group
          rank-sum    | group;value/10,5;3/2,5;1/10,5;4/2,5;2/10,5;5          | 0.1
          rank-sum    | 'group' 'value'/'c' 1/'c' NA/'t' 5                    | 0.5 noting left out
          rank-sum    | value,group/1.200,a/870,b                             | 0.5 noting thousands separator
          rank-sum    | value,group/1.200,a/8.701,b                           | 0.5
          rank-sum    | group,value,count/c,1,10/t,2,3                        | 0.5 noting ignores 'count'
          rank-sum    | ,group,value/A,c,1/A,t,3/B,c,2/B,t,4/B,t,5            | 0.1 noting name it 'instance'
          rank-sum    | instance,sample,group,value/A,s1,c,1/A,s2,t,3/A,Mean,t,3/A,SD,t,4 | 0.25 noting 'SD' is taken
          rank-sum    | x,y/1,3/,//2,4/,5                                     | 0.1 noting both sides of an empty one
          rank-sum    | alternative,greater/value,group/2,a/1,b               | 0.5
          rank-sum    | id,x,y/a,120 135 128,140 152 147/b,101 102 103,4 5 6  | write it like [1234, 5.5]
          rank-sum    | x,group/1,a/2,b                                       | --rename x=value
          fisher      | value,group/1,a/2,b                                   | --rename group=row --rename value=column
          sign-flip   | X,diff/1,-0.5/2,0.4                                   | 1 noting ignores 'diff'
          sign-flip   | x,mu/-1,5/-2,5                                        | 0.25 noting ignores 'mu'
          sign-flip   | id,x,y/a,'[-1, -2]',NA                                | 0.25
          knapsack    | problem,items,capacity,group,value/knapsack,'[{''weight'': 3}]',9,a,7/knapsack,'[{''weight'': 3}]',2,a,7 | 2 noting alternative/1 noting alternative
          rank-sum    | instance,value,group/g,1,a/h,2,a/g,2,b/h,1,b          | 0.5/1
          rank-sum    | sample,value,group/s1,1,a/s2,2,b                      | 0.5
          rank-sum    | gene,value,group/g,1,a/g,4,b/h,2,a/h,5,b/h,3,b        | 0.1 noting --rename gene=instance
          rank-sum    | instance,sex,value,group/g,f,1,a/g,m,2,b              | 0.5 noting ignores 'sex'
          rank-sum    | x,y/1,3/2,4/,5                                        | 0.1 noting left out 1 missing value
          sign-flip   | x,y/1,3/,9/2,4/9,NA                                   | 0.25 noting left out 2 incomplete pairs
          sign-flip   | x/-1/-2/-3                                            | 0.125
          sign-flip   | ,x/1,-1/2,-2/3,-3                                     | 0.125
          sign-flip   | name,x/a,-1/b,-2/Mean,-1.5                            | 0.125 noting 'Mean' is taken as an observation
          sign-flip   | id,x/a,'[-1, -2]'/b,-1 -2 -3                          | 0.25/0.125
          sign-flip   | x,alternative/1,greater/2,greater                     | 0.25
          knapsack    | problem,sign-flip/x/-1/-2                             | 0.25
          knapsack    | instance,problem,x,y/a,sign-flip,1,3/b,permutation,1,3/a,sign-flip,2,4/b,permutation,,4/b,permutation,2,5 | 0.25/0.1 noting left out
          rank-sum    | value,group/1,a/2,b/3,c                               | holds 'a', 'b', 'c'
          rank-sum    | value,group/1,a/2,a                                   | holds only 'a'
          rank-sum    | value,group/1,a/NA,b                                  | 'b' has only missing values
          rank-sum    | instance,value,group/g,<0.5,a/g,2,b/h,1,a/h,2,b       | line 2: value is '<0.5', not a number/0.5
          rank-sum    | value,value,group/1,2,a/2,3,b                         | two columns are named
          rank-sum    | score,arm/1,a/2,b                                     | --rename score=value
          sign-flip   | value,group/1,a/2,b                                   | give each pair one row
          sign-flip   | x,alternative/1,less/2,greater                        | but was 'less'
          sign-flip   | x,y,problem/1,,/2,3,permutation                       | name it in every row
          knapsack    | value,group/1,a/2,b                                   | add --set problem=NAME
          knapsack    | weight,value,group,x,capacity/3,1,a,0,9/5,2,a,1,9/8,3,a,0,9 | 5 noting alternative
          """)
  void files(String problem, String text, String outcomes) {
    assertGives(text, outcomes, "--set", "problem=" + problem, "--set", "alternative=less");
  }

  @Test
  void theTagsNameTheGroups() {
    JsonNode row =
        Cli.count("tissue,value,group\nliver,1,wild\nliver,2,mutant", "--set", "problem=rank-sum")
            .rows()
            .get(0);
    assertThat(row.get("tags").toString().replace("\"", ""))
        .isEqualTo("{alternative:two-sided,tissue:liver,x_group:mutant,y_group:wild}");
  }

  @Test
  void aFrameInJsonIsReadAsItsCsvWouldBe() {
    assertGives(
        "{'value': {'0': 1, '1': null, '2': 3}, 'group': {'0': 'a', '1': 'a', '2': 'b'}}",
        "1 noting left out",
        "--set",
        "problem=rank-sum");
  }

  @Test
  void aCrossTableTakesFishersTest() {
    assertGives(
        ",yes,no,Total/a,2,0,2/b,0,3,3",
        "0.1",
        "--input-format",
        "table",
        "--set",
        "problem=fisher");
    assertThat(
            Cli.count(
                    "arm,event,n\nc,0,3\nt,0,1\nc,1,1\nt,1,9",
                    "--input-format",
                    "table",
                    "--set",
                    "problem=fisher")
                .column("note")
                .get(0))
        .contains("a list of cases");
  }
}
