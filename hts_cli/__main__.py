from hts_cli.commands import main

if __name__ == "__main__":
    main(prog_name="hts")
