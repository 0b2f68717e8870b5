"""A script that answers pickled SCS problems from its standard input, until that ends."""

import os
import pickle


def serve() -> None:
    """Reply to each problem with its result, or with the exception that it raised."""
    with open(0, "rb") as problems, open(os.dup(1), "wb") as replies:
        os.dup2(2, 1)  # What SCS prints must not mix with the replies.
        while problems.peek(1):
            data, cone, settings, start = pickle.load(problems)
            try:
                import scs

                reply = scs.SCS(data, cone, **settings).solve(warm_start=bool(start), **start)
            except Exception as error:
                reply = error
            pickle.dump(reply, replies)
            replies.flush()


if __name__ == "__main__":
    serve()
