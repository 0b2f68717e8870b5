"""The built-in formats, one to a file. Their signatures are tried in this order."""

from gsp_backends.files.formats import (
    adjacency,
    adjlist,
    edgelist,
    epanet,
    gexf,
    gml,
    gr,
    graphml,
    incidence,
    konect,
    lgl,
    metis,
    mtx,
    pajek,
    sif,
)
from gsp_backends.files.maps import GEOJSON

FORMATS = {
    "graphml": graphml.FORMAT,
    "gexf": gexf.FORMAT,
    "gml": gml.FORMAT,
    "pajek": pajek.FORMAT,
    "mtx": mtx.FORMAT,
    "gr": gr.FORMAT,
    "metis": metis.FORMAT,
    "epanet": epanet.FORMAT,
    "geojson": GEOJSON,
    "konect": konect.FORMAT,
    "sif": sif.FORMAT,
    "lgl": lgl.FORMAT,
    "adjlist": adjlist.FORMAT,
    "adjacency": adjacency.FORMAT,
    "incidence": incidence.FORMAT,
    "edgelist": edgelist.FORMAT,
}
