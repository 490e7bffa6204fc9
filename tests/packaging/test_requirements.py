import os


def test_a_build_names_every_missing_package(run, root, tmp_path):
    """The wheel's build is this one, so pip shows the same message."""
    hidden = os.environ | {"PKG_CONFIG_LIBDIR": str(tmp_path), "PKG_CONFIG_PATH": ""}
    words = ["cmake", "-S", root, "-B", tmp_path, "-G", "Ninja"]
    done = run(*words, "-DCMAKE_DISABLE_FIND_PACKAGE_fmt=ON", env=hidden, status=[1])
    named = set(done.stderr.split("apt-get install")[1].splitlines()[0].split())
    assert named >= {"libfmt-dev", "libyaml-dev", "coinor-libcbc-dev"}
    assert "libcli11-dev" not in named
