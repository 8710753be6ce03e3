import sage_nac
from sage_nac import families
