// Package bazeltest gives tests and benchmarks real remote servers, and reads what a build has done.
package bazeltest

import (
	"bytes"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"sync"
	"time"
)

// Server is a running remote cache or executor.
type Server struct {
	// Flag makes a build use the server.
	Flag string
	// Prefix stands before each Bazel command that is to reach it.
	Prefix []string
	// Stop may be called more than once.
	Stop func()
}

// unpacked returns the path of a file of a Debian package that "make setup" has unpacked.
func unpacked(checkout, debianPackage, name string) (string, error) {
	path := filepath.Join(checkout, ".cache", "debian", debianPackage, name)
	if _, err := os.Stat(path); err != nil {
		return "", fmt.Errorf("%w; run: tools/setup --unpack %s", err, debianPackage)
	}
	return path, nil
}

// serve starts a server, and waits until it is ready.
func serve(cmd *exec.Cmd, flag string, ready func() bool) (*Server, error) {
	var log bytes.Buffer
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &log, &log, time.Second
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	var err error
	ended := make(chan struct{})
	go func() { err = cmd.Wait(); close(ended) }()
	for !ready() {
		select {
		case <-ended:
			return nil, fmt.Errorf("%s ended: %v\n%s", cmd, err, &log)
		case <-time.After(50 * time.Millisecond):
		}
	}
	return &Server{Flag: flag, Stop: sync.OnceFunc(func() {
		_ = cmd.Process.Kill() // it may have ended by itself
		<-ended
	})}, nil
}

const nginxConfiguration = `daemon off; master_process off; pid nginx.pid; events {}
http {
  access_log off;
  client_body_temp_path tmp; proxy_temp_path tmp; fastcgi_temp_path tmp; uwsgi_temp_path tmp; scgi_temp_path tmp;
  server { listen %s; root store; dav_methods PUT; create_full_put_path on; client_max_body_size 0; }
}`

// StartCache starts an HTTP cache on the loopback interface, with its files in a folder.
func StartCache(checkout, folder string) (*Server, error) {
	nginx, err := unpacked(checkout, "nginx", "usr/sbin/nginx")
	if err != nil {
		return nil, err
	}
	free, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	address := free.Addr().String()
	configuration := fmt.Appendf(nil, nginxConfiguration, address)
	if err := errors.Join(free.Close(), os.WriteFile(filepath.Join(folder, "nginx.conf"), configuration, 0o644)); err != nil {
		return nil, err
	}
	return serve(exec.Command(nginx, "-p", folder, "-c", "nginx.conf", "-e", "stderr"), "--remote_cache=http://"+address, func() bool {
		connection, err := net.Dial("tcp", address)
		return err == nil && connection.Close() == nil
	})
}

// StartExecutor starts Bazel's reference remote executor, with its files in a folder. That
// listens on every interface, so it gets a network of its own, which the server's Prefix joins.
func StartExecutor(checkout, folder string) (*Server, error) {
	const serverJar, port = "/usr/share/bazel/A-server.jar", "8980"
	source, err := unpacked(checkout, "bazel-bootstrap-source", "usr/src/bazel-bootstrap/src/tools/remote/src/main/java")
	classes, work, store, pidFile := filepath.Join(folder, "classes"), filepath.Join(folder, "work"), filepath.Join(folder, "cas"), filepath.Join(folder, "pid")
	if err := errors.Join(err, os.Mkdir(work, 0o755), os.Mkdir(store, 0o755)); err != nil {
		return nil, err
	}
	compile := exec.Command("javac", "-J-XX:TieredStopAtLevel=1", "-proc:none", "-nowarn", "-cp", serverJar, "-sourcepath", source, "-d", classes,
		filepath.Join(source, "com/google/devtools/build/remote/worker/RemoteWorker.java"))
	if output, err := compile.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", compile, err, output)
	}
	executor := exec.Command("unshare", "--map-root-user", "--net", "sh", "-c", `ip link set lo up && exec "$@"`, "sh",
		"java", "-XX:TieredStopAtLevel=1", "-cp", classes+":"+serverJar, "com.google.devtools.build.remote.worker.RemoteWorker",
		"--listen_port="+port, "--work_path="+work, "--cas_path="+store, "--pid_file="+pidFile)
	server, err := serve(executor, "--remote_executor=grpc://127.0.0.1:"+port, func() bool {
		_, err := os.Stat(pidFile)
		return err == nil
	})
	if err == nil {
		server.Prefix = []string{"nsenter", "--target", strconv.Itoa(executor.Process.Pid), "--user", "--net", "--preserve-credentials"}
	}
	return server, err
}
