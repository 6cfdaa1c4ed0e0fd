from stopset.cli.main import main

main()
