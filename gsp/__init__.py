from gsp._model.instance import Instance
from gsp._plugin.oracle import *
