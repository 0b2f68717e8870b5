"""The built-in formats, one to a file. Their signatures are tried in this order."""

from gsp import FileFormat
from gsp_backends.files.edge_lists import read_edge_list
from gsp_backends.files.formats import epanet, gexf, gml, gr, graphml, metis, mtx, pajek

FORMATS = {
    "graphml": graphml.FORMAT,
    "gexf": gexf.FORMAT,
    "gml": gml.FORMAT,
    "pajek": pajek.FORMAT,
    "mtx": mtx.FORMAT,
    "gr": gr.FORMAT,
    "metis": metis.FORMAT,
    "epanet": epanet.FORMAT,
    "edgelist": FileFormat(read_edge_list, suffixes=(".csv", ".tsv")),
}
