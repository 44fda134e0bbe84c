import click


@click.command("enumerate")
def enumerate_():
    pass
