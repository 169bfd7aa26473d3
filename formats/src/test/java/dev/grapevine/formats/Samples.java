package dev.grapevine.formats;

import java.util.List;

/** One network in every format: Zoë, "Ann Lee" and b have arcs, and d has none. */
final class Samples {
  static final String NAMED = "Ann Lee>b:0.25 Zoë>Ann Lee:0.5 b>Zoë:0.125 d";
  static final String NUMBERED = "1>2:0.5 2>3:0.25 3>1:0.125 4";

  /** The network in the files that other programs saved. */
  static final String CLUB = "ana>bo ana>cy ana>dee bo>cy bo>eli cy>eli dee>ana eli>fay";

  static final String WEIGHTED_CLUB =
      "ana>bo:0.1 ana>cy:0.2 ana>dee:0.3 bo>cy:0.4 bo>eli:0.8 cy>eli:0.5 dee>ana:0.7 eli>fay:0.6";

  static final String CSV =
      "Source,Target,Weight\nZoë,Ann Lee,0.5\nAnn Lee,b,0.25\nb,Zoë,0.125\nd,d,1\n";
  static final String COUNTED = "4 3\n1 2 0.5\n2 3 0.25\n3 1 0.125\n";
  static final String NETWORKX =
      """
      1 2 {'kind': 'a, {b}', 'weight': 0.5}
      2 3 {'weight': np.float64(0.25), 'spans': [1, 2]}
      3 1 {'weight': 0.125}
      4 4 {}
      """;
  static final String MTX =
      """
      %%MatrixMarket matrix coordinate real general
      % a comment
      4 4 3
      1 2 0.5
      2 3 2.5e-1
      3 1 .125
      """;
  static final String KONECT = "% asym posweighted\n% 3 4 4\n1 2  0.5\n2 3  0.25\n3 1  0.125\n";
  static final String METIS = "% a path\n4 2 1\n2 5\n1 5 4 7\n\n2 7\n";
  static final String PAJEK =
      """
      *Network demo
      *Vertices 4
        1 "Zoë" 0.1 0.2 0.5 ellipse team red
        2 "Ann Lee" 0.3 0.4 0.5 ellipse team blue
        3 b
        4 "d"
      *Arcs
        1 2 0.5 c Blue
        2 3 0.25
        3 1 0.125
      *Edges
      """;
  static final String GML =
      """
      Creator "a [test]"
      graph
      [
        directed 1
        # a comment
        node [ id 0 label "Zo&#235;" team "red" source "x" graphics [ x 1.5 ] ]
        node [ id 1 label "Ann Lee" team "blue" ]
        node [ id 2 label "b" ]
        node [ id 3 label "d" ]
        edge [ source 0 target 1 value 0.5 ]
        edge [ value 0.25 target 2 source 1 ]
        edge [ source 2 target 0 value 0.125 ]
      ]
      """;
  static final String GRAPHML =
      """
      <?xml version="1.0"?>
      <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
        <key id="d0" for="node" attr.name="team"/>
        <key id="d1" for="edge" attr.name="weight"><default>0.125</default></key>
        <graph edgedefault="directed">
          <node id="Zoë"><data key="d0">red</data><data key="d9"><y:Shape/></data></node>
          <node id="Ann Lee"><data key="d0"><![CDATA[blue]]></data></node>
          <edge source="Zoë" target="Ann Lee"><data key="d1">0.5</data></edge>
          <edge source="Ann Lee" target="b"><data key="d1"> 0.25 </data></edge>
          <edge source="b" target="Zoë"/>
          <node id="b"/><node id="d"/>
        </graph>
      </graphml>
      """;
  static final String GEXF =
      """
      <gexf xmlns:viz="http:///www.gexf.net/1.1draft/viz">
        <graph defaultedgetype="directed">
          <attributes class="node"><attribute id="0" title="team" type="string"/></attributes>
          <nodes>
            <node id="Zoë" label="Z"><attvalues><attvalue for="0" value="red"/></attvalues></node>
            <node id="Ann Lee"><attvalues><attvalue for="0" value="blue"/></attvalues></node>
            <node id="b"><viz:size value="2"/></node><node id="d"/>
          </nodes>
          <edges>
            <edge id="0" source="Zoë" target="Ann Lee" weight="0.5"/>
            <edge id="1" source="Ann Lee" target="b" weight="0.25"/>
            <edge id="2" source="b" target="Zoë" weight="0.125"/>
          </edges>
        </graph>
      </gexf>
      """;
  static final String JSON =
      """
      {"links": [{"weight": 0.5, "source": "Zo\\u00eb", "target": "Ann Lee", "key": 0},
                 {"source": "Ann Lee", "target": "b", "weight": 0.25, "x": NaN},
                 {"source": "b", "target": "Zoë", "weight": 0.125}],
       "nodes": [{"team": "red", "id": "Zoë", "pos": [1, 2]}, {"id": "Ann Lee", "team": "blue"},
                 {"id": "b", "team": null}, {"id": "d"}],
       "graph": {"nodes": []}, "directed": true}
      """;

  static final String GRAPHOLOGY =
      """
      {"options": {"type": "mixed"},
       "nodes": [{"key": "Zoë", "attributes": {"team": "red"}},
                 {"key": "Ann Lee", "attributes": {"team": "blue"}}, {"key": "b"}, {"key": "d"}],
       "edges": [{"key": "7", "source": "Zoë", "target": "Ann Lee", "attributes": {"weight": 0.5}},
                 {"source": "Ann Lee", "target": "b", "attributes": {"weight": 0.25}},
                 {"source": "b", "target": "Zoë", "attributes": {"weight": 0.125}}]}
      """;
  static final String CYTOSCAPE =
      """
      {"data": {"name": "demo"}, "elements": {
       "nodes": [{"data": {"id": "Zoë", "team": "red"}, "selected": false},
                 {"data": {"id": "Ann Lee", "team": "blue"}, "position": {"x": 1}},
                 {"data": {"id": "b"}}, {"data": {"id": "d"}}],
       "edges": [{"data": {"id": "7", "SUID": 7, "source": "Zoë", "target": "Ann Lee", "p": 0.5}},
                 {"data": {"source": "Ann Lee", "target": "b", "p": 0.25}},
                 {"data": {"source": "b", "target": "Zoë", "p": 0.125}}]}}
      """;
  static final String DOT =
      """
      /* a
         comment */
      strict digraph "a demo" {
        rankdir=LR; // another
        edge [weight=0.125, penwidth=2]
        Zoë [team=red]; "Ann Lee" [team="blue"]
        Zoë -> "Ann Lee" [weight=0.5]
        subgraph cluster { "Ann Lee" -> b [weight="0.25"]; d }
        b:n -> Zoë
      }
      """;
  static final String GDF =
      """
      nodedef>name VARCHAR,team VARCHAR,remark VARCHAR
      Zoë,red,'a, b'
      "Ann Lee",blue,
      b,,
      d,,
      edgedef>node1 VARCHAR,node2 VARCHAR,weight DOUBLE
      Zoë,'Ann Lee',0.5
      Ann Lee,b,0.25
      b,Zoë,0.125
      """;
  static final String DL =
      "dl n=4 format=edgelist1\nlabels:\nZoë,\"Ann Lee\",b,d\ndata:\n1 2 0.5\n2 3 0.25\n3 1 0.125\n";
  static final String MATRIX =
      ",Zoë,Ann Lee,b,d\nZoë,0,0.5,0,0\nAnn Lee,0,0,0.25,0\nb,0.125,0,0,0\nd,0,0,0,0\n";
  static final String ADJLIST = "Zoë,Ann Lee,b\nAnn Lee,b\nb,Zoë\nd\n";
  static final String SIF = "Zoë\tpp\tAnn Lee\tb\nAnn Lee\tpp\tb\nb\tpd\tZoë\nd\n";

  private static final String UNWEIGHTED = "Ann Lee>b Zoë>Ann Lee Zoë>b b>Zoë d";

  static final List<Sample> ALL =
      List.of(
          new Sample("edgelist", CSV, NAMED),
          new Sample("edgelist", COUNTED, NUMBERED),
          new Sample("edgelist", NETWORKX, NUMBERED),
          new Sample("mtx", MTX, NUMBERED),
          new Sample("konect", KONECT, NUMBERED),
          new Sample("metis", METIS, "1>2:5 2>1:5 2>4:7 3 4>2:7"),
          new Sample("pajek", PAJEK, NAMED),
          new Sample("gml", GML, NAMED),
          new Sample("graphml", GRAPHML, NAMED),
          new Sample("gexf", GEXF, NAMED),
          new Sample("json", JSON, NAMED),
          new Sample("json", GRAPHOLOGY, NAMED),
          new Sample("json", CYTOSCAPE, NAMED),
          new Sample("dot", DOT, NAMED),
          new Sample("gdf", GDF, NAMED),
          new Sample("dl", DL, NAMED),
          new Sample("matrix", MATRIX, NAMED),
          new Sample("adjlist", ADJLIST, UNWEIGHTED),
          new Sample("sif", SIF, UNWEIGHTED));

  record Sample(String format, String text, String arcs) {
    @Override
    public String toString() {
      return format;
    }
  }

  private Samples() {}
}
