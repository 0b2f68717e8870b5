import enum, numpy as np
D = dict(PAT0=8, PAT1=0.5, GROW=0.6, COARSEST=24, FORK=16, FORKMIN=100, SEEDS=2, DISC0=1.0, DISC1=0.0, VPAT=1.0,
  TINY=8, PROG=0.1, HALV=1, TRIES=3, TPOW=0.5, BR=4, BPOW=0.3, SINGLE=200, PIECE=20000, STARTS=1,
  SWEEPS=6, HEAT=0.0, STOP=4.0, BUDGET=100, AGG=1.2, AGROW=1.5, X0=0, X1=0, X2=0, X3=0)
T = enum.IntEnum("T", {k: i for i, k in enumerate(D)})
import types
T = types.ModuleType("T"); T.__dict__.update({k: i for i, k in enumerate(D)})
TUNE = np.array(list(D.values()), float)
