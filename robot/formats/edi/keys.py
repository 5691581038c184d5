"""The header keys that REG1TEST defines, in capitals."""

EDI_KEYS = frozenset(
    {
        *("TNAME", "TDATE", "PCALL", "PWWLO", "PEXCH", "PADR1", "PADR2", "PSECT", "PBAND", "PCLUB"),
        *("RNAME", "RCALL", "RADR1", "RADR2", "RPOCO", "RCITY", "RCOUN", "RPHON", "RHBBS", "MOPE1", "MOPE2"),
        *("STXEQ", "SPOWE", "SRXEQ", "SANTE", "SANTH", "REMARKS"),
        *("CQSOS", "CQSOP", "CWWLS", "CWWLB", "CEXCS", "CEXCB", "CDXCS", "CDXCB", "CTOSC", "CODXC"),
    }
)
