"""What networkx shows of the backend. Every ``import networkx`` runs this: import nothing."""


def get_info() -> dict[str, object]:
    """Describe the backend."""
    return {
        "backend_name": "gsp",
        "project": "gsp-plugins",
        "package": "gsp_adapters",
        "short_summary": "Hierarchies of low Dasgupta cost, only where asked for by name.",
        "functions": {
            "girvan_newman": {
                "additional_docs": (
                    "Another algorithm with results of the same shape: it minimises Dasgupta's "
                    "cost and computes no betweenness. It refuses most_valuable_edge."
                ),
                "additional_parameters": {
                    "weight : str or None": "The attribute of similarities; 'weight' by default.",
                    "vertex_weight : str": "'degree' (the default) or 'uniform'.",
                    "seed : int": "Of all random choices.",
                },
            }
        },
    }
