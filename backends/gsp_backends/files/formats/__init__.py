"""The built-in formats, one to a file. Their signatures are tried in this order."""

from gsp import FileFormat
from gsp_backends.files import libraries, numbered
from gsp_backends.files.edge_lists import read_edge_list
from gsp_backends.files.formats import epanet

FORMATS = {
    "graphml": FileFormat(libraries.read_graphml, suffixes=(".graphml",), signature=r"<graphml\b"),
    "gexf": FileFormat(libraries.read_gexf, suffixes=(".gexf",), signature=r"<gexf\b"),
    "gml": FileFormat(libraries.read_gml, suffixes=(".gml",), signature=r"^\s*graph\s*\["),
    "pajek": FileFormat(
        libraries.read_pajek, suffixes=(".net", ".paj", ".pajek"), signature=r"^\s*\*vertices\s+\d"
    ),
    "mtx": FileFormat(
        libraries.read_matrix_market, suffixes=(".mtx", ".mm"), signature=r"\A\s*%%MatrixMarket"
    ),
    "gr": FileFormat(
        numbered.read_gr,
        suffixes=(".gr", ".col", ".dimacs"),
        signature=r"\A(c\b.*\n|\n)*p +\w+ +\d+ +\d+",
    ),
    "metis": FileFormat(numbered.read_metis, suffixes=(".graph", ".metis")),
    "epanet": epanet.FORMAT,
    "edgelist": FileFormat(read_edge_list, suffixes=(".csv", ".tsv")),
}
