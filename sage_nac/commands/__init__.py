"""The commands of ``sage-nac``. Each module has ``run(options)``; none imports Sage."""
