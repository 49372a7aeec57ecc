"""Serves the rounds of `runners/protocol.ts` under pytest. Its arguments are the project's source folders."""

if __name__ == "__main__":
    from groundwork_pytest.driver import main

    main()
