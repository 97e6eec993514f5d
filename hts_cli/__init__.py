"""Build HMM speech-synthesis voices the HTS way."""

__version__ = "0.1.0"
