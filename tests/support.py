"""What tests in several folders share."""

from pathlib import Path

from weibayes import LifeTest

ROOT = Path(__file__).parent.parent
FIXTURES = ROOT / "tests" / "fixtures"
MANN_FERTIG_TIMES = [0.22, 0.5, 0.88, 1.0, 1.32, 1.33, 1.54, 1.76, 2.5, 3.0]
MANN_FERTIG = LifeTest.type_2(MANN_FERTIG_TIMES, units=13)
