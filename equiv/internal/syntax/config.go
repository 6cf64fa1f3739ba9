package syntax

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"modernc.org/cc/v4"
)

// A Config tells how a file is compiled. The zero value reads headers from the disk.
type Config struct {
	// Wraps makes signed overflow wrap.
	Wraps bool
	// Assume holds predicates in ACSL, which become clauses.
	Assume []string
	// ReadFile, if not nil, reads the headers that are not the system's.
	ReadFile func(name string) ([]byte, error)

	quoted, included, system []string // the folders of -iquote, -I and -isystem
	directives               string   // for -D, -U and -include
	noSystem                 bool
}

// Configure reads a compiler's flags, whose paths are relative to dir. It skips
// those that do not bear on the meaning of a program.
func Configure(dir string, flags []string) (Config, error) {
	var c Config
	var forced string
	for len(flags) > 0 {
		flag := flags[0]
		flags = flags[1:]
		switch name, _, _ := strings.Cut(flag, "="); name {
		case "-nostdinc":
			c.noSystem = true
		case "-fwrapv", "-fno-strict-overflow":
			c.Wraps = true
		case "-m16", "-m32", "-mx32", "-funsigned-char", "-fno-signed-char", "-funsigned-bitfields", "-fno-signed-bitfields",
			"-fsingle-precision-constant", "-fshort-enums", "-fshort-wchar", "-fpack-struct", "-mms-bitfields":
			return c, fmt.Errorf("the compiler flag %s changes C's types, which is not supported", flag)
		}
		options := []string{"-I", "-D", "-U", "-isystem", "-iquote", "-idirafter", "-include"}
		i := slices.IndexFunc(options, func(option string) bool { return strings.HasPrefix(flag, option) })
		if i < 0 {
			continue
		}
		value := flag[len(options[i]):]
		if value == "" && len(flags) > 0 {
			value, flags = flags[0], flags[1:]
		}
		if value == "" || strings.ContainsAny(value, "\r\n") || strings.HasSuffix(value, `\`) && options[i] == "-D" {
			return c, fmt.Errorf("%s needs a value of one line", options[i])
		}
		path := value
		if !filepath.IsAbs(path) {
			path = filepath.Join(dir, path)
		}
		switch options[i] {
		case "-I":
			c.included = append(c.included, path)
		case "-iquote":
			c.quoted = append(c.quoted, path)
		case "-isystem", "-idirafter":
			c.system = append(c.system, path)
		case "-U":
			c.directives += "#undef " + value + "\n"
		case "-D":
			name, text, given := strings.Cut(value, "=")
			if !given {
				text = "1"
			}
			c.directives += "#define " + name + " " + text + "\n"
		default:
			forced += "#include \"" + filepath.ToSlash(path) + "\"\n"
		}
	}
	c.directives += forced
	return c, nil
}

func (c *Config) readFile(name string) ([]byte, error) {
	if c.ReadFile != nil {
		return c.ReadFile(name)
	}
	return os.ReadFile(name)
}

// A host is what a compiler knows without being told.
type host struct {
	predefined string
	folders    []string
}

// installed asks the system's compiler, once. One for which long does not have 64 bits is of no use.
var installed = sync.OnceValue(func() host {
	config, err := cc.NewConfig("linux", "amd64", "-fsigned-char")
	if err != nil || !strings.Contains(config.Predefined, "#define __LP64__ ") {
		return host{predefined: builtin("predefined.h")}
	}
	// GCC writes the limits of double as constants of long double, which has no meaning here.
	predefined := regexp.MustCompile(`\(\(double\)([0-9.e+-]+)L\)`).ReplaceAllString(config.Predefined, "$1")
	return host{predefined + "\n", config.HostSysIncludePaths}
})

func (c *Config) host() host {
	if c.noSystem {
		return host{predefined: builtin("predefined.h")}
	}
	return installed()
}
